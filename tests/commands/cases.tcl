# The small designs of tests/fixtures/designs, each of which shows one thing that files really do.
# A design's folder holds only the files in which it differs from `common`.

# Copies one of a design's files to the scratch folder, with a string map applied, each part of which must match.
proc case_file {case name {changes {}}} {
    set folder $::top/tests/fixtures/designs
    set text [read_file [lindex [concat [glob -nocomplain -directory $folder $case/$name] [list $folder/common/$name]] 0]]
    foreach {from to} $changes {
        holds {[string first $from $text] >= 0}
    }
    write_file $name [encoding convertto utf-8 [string map $changes $text]]
}

# Reads a design. `lef`, `def`, `spef` and `liberty` each take a string map, and `spef` may be `none`; `libraries` names
# the Liberty files; `stem t` chooses the other set of files. Other options go to chip_design read.
proc case_design {case args} {
    set given [dict merge {lef {} def {} spef {} liberty {} libraries a.lib stem top} $args]
    dict with given {}
    if {$stem eq "t"} {
        set libraries t.lib
    }
    set ::case_libraries [lmap name $libraries {case_file $case $name $liberty}]
    set ::case_verilog [case_file $case $stem.v]
    set ::case_spef [expr {$spef eq "none" ? "" : [case_file $case $stem.spef $spef]}]
    set ::case_lef [case_file $case [expr {$stem eq "t" ? "t.lef" : "cells.lef"}] $lef]
    chip_design read -tcr 0 -lef [list $::case_lef] -def [case_file $case $stem.def $def] -liberty $::case_libraries \
        {*}[expr {$spef eq "none" ? {} : [list -spef $::case_spef]}] {*}[dict filter $args key -*]
}

proc case_tree {case args} {
    clock_tree extract [case_design $case {*}$args] -net clk
}

proc case_arrivals {case args} {
    clock_arrivals [case_tree $case {*}$args] -timer opensta2
}

# What a program prints for a script.
proc peer_output {program script} {
    exec $::peer($program) -no_splash -no_init -exit [write_file peer.tcl [encoding convertto utf-8 $script]] 2>@1
}

# The lines that give OpenSTA the last design read.
proc case_script {} {
    join [list {*}[lmap path $::case_libraries {list read_liberty $path}] [list read_verilog $::case_verilog] \
        {link_design top} [list read_spef $::case_spef] {create_clock -name c -period 10 [get_ports clk]} \
        {set_input_transition 0.1 [get_ports clk]} {set_propagated_clock c}] \n
}

# Raises an error unless our arrivals are OpenSTA's, to `tolerance` ps.
proc times_as_opensta {tolerance case args} {
    set ours [case_arrivals $case {*}$args]
    same_arrivals $ours [sta_arrivals [case_script] [dict keys $ours]] $tolerance
}

proc sink_names {design {net clk}} {
    lsort [lmap sink [$design sinks $net] {lindex $sink 0}]
}
