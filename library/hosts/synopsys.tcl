# The steps on a netlist that IC Compiler II and PrimeTime have in common.

proc plain {name} {
    regsub -all {\\(.)} $name {\1}
}

proc find {kind name} {
    get_$kind -quiet -exact [list [plain $name]]
}

proc exists {collection} {
    expr {[sizeof_collection $collection] > 0}
}

proc library_cell {cell} {
    index_collection [get_lib_cells -quiet */$cell] 0
}

proc cell_of {instance} {
    set found [find cells $instance]
    expr {[exists $found] ? [get_attribute $found ref_name] : ""}
}

proc has_cell {cell} {
    exists [get_lib_cells -quiet */$cell]
}

proc has_net {net} {
    exists [find nets $net]
}

# A net that crosses the hierarchy has a segment on each level, and the DEF names one of them.
proc is_on {instance pin net} {
    set terminal [find pins $instance/$pin]
    if {![exists $terminal]} {
        return 0
    }
    set segments [get_nets -quiet -segments -of_objects $terminal]
    expr {[sizeof_collection [remove_from_collection $segments [find nets $net]]] < [sizeof_collection $segments]}
}

proc resize {instance cell} {
    size_cell [find cells $instance] [library_cell $cell]
}

proc connect {instance pin net} {
    connect_net [find nets $net] [find pins $instance/$pin]
}

proc disconnect {instance pin} {
    set terminal [find pins $instance/$pin]
    disconnect_net [get_nets -of_objects $terminal] $terminal
}
