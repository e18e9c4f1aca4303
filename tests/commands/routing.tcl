# Has OpenROAD apply an ECO, check the placement, route the clock and extract it, by ../shared/flow/route_clock.tcl.
namespace eval routing {
    variable platforms {
        nangate45 {lef Nangate45.lef.gz liberty nangate45_typ.lib.gz}
        sky130 {lef {sky130_fd_sc_hd.tlef sky130_fd_sc_hd.lef.gz} liberty sky130hd_tt.lib.gz}
    }
}

# `macros` is a dict with a `lef` and a `lib` file, or empty.
proc routing::read_design {platform macros args} {
    variable platforms
    foreach {kind own} {lef lef liberty lib} {
        set $kind [lmap file [dict get $platforms $platform $kind] {file join $::shared data $platform $file}]
        lappend $kind {*}[dict values [dict filter $macros key $own]]
    }
    chip_design read -lef $lef -liberty $liberty -tcr 3.5e-3 -gate_tc 1.5e-3 {*}$args
}

# Returns the routed design, whose files are OUT.def and OUT.spef. An illegal cell is an error.
proc routing::route {eco platform def clock out {macros {}}} {
    $eco write tcl $out.tcl -host openroad
    set settings [list PLATFORM=$platform DEF=$def CLOCK=$clock OUT=$out ECO=$out.tcl]
    if {$macros ne ""} {
        lappend settings MORE_LEF=[list [dict get $macros lef]] MORE_LIBERTY=[list [dict get $macros lib]]
    }
    exec env {*}$settings $::env(THERMOCLOCK_OPENROAD) -no_init -exit $::shared/flow/route_clock.tcl >& $out.log
    read_design $platform $macros -def $out.def -spef $out.spef
}

# How many violations the router left in OUT.
proc routing::violations {out} {
    set channel [open $out.drc]
    try {regexp -all {violation type} [read $channel]} finally {close $channel}
}

# Copies a zipped Nangate45 DEF with each path of its nets cut after every via. TritonCTS's trees were written after
# extraction, which runs a path on through many vias, and the detailed router reads such a path onto the wrong layers.
proc routing::cut_paths_at_vias {from to} {
    set channel [zlib push gunzip [open $from rb]]
    set text [read $channel]
    close $channel
    set start [string first "\nNETS " $text]
    set channel [open $to w]
    puts $channel [string range $text 0 $start]
    lassign {} point cut
    foreach word [regexp -all -inline {\([^()]*\)|RECT \([^()]*\)|\S+} [string range $text $start end]] {
        if {$cut ne "" && [regexp {^(\(|via\d|RECT)} $word]} {
            puts $channel "NEW $layer ( $point )"
        }
        set cut ""
        if {[regexp {^metal\d+$} $word]} {
            set layer $word
        } elseif {[regexp {^via(\d+)_} $word -> below]} {
            set cut [set layer metal[expr {$layer eq "metal$below" ? $below + 1 : $below}]]
        } elseif {[regexp {^\( ([-\d*]+) ([-\d*]+) } $word -> x y]} {
            set point [lmap new [list $x $y] old $point {expr {$new eq "*" ? $old : $new}}]
        }
        puts $channel $word
    }
    close $channel
    return $to
}
