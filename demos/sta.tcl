# Temperature-aware timing of a routed design, inside OpenSTA.
#
#     tclsh demos/sta.tcl FILE_OR_FOLDER ... ?-OPTION VALUE ...?
#
# starts `sta` on this script. From a shell of sta, or as `sta demos/sta.tcl`, give the same words in the
# environment variable THERMOCLOCK_DEMO. Files are known by their endings, and may be zipped: .tlef, .lef,
# .def, .spef, .lib, .v and, if the design has its own constraints, .sdc.

namespace eval demo {
    variable usage {
        -clock       ""     "the clock's port; by default the input that reaches the most registers"
        -period      10000  "ps, where no .sdc is given"
        -slew        100    "ps at the clock's port; match any .sdc"
        -map         ""     "a temperature map, laid over the die; by default one is solved from OpenSTA's power report"
        -power_scale ""     "times that power; by default enough to bring the hottest point to -peak"
        -peak        105    "C"
        -corners     ""     "the same libraries at other temperatures, which the timer does not load"
        -gate_tc     0.0015 "1/C, for the cells that -corners lacks"
        -tcr         0.003  "1/C, of the wires"
        -out         thermal_timing "the folder for what is written"
        -sta         sta    "the program that tclsh starts"
        -package     ""     "libthermoclock.so; by default that of the build folder, or an installed one"
    }

    # Debian's OpenSTA leaves `info script` empty.
    variable script [file normalize [expr {[info script] eq "" ? $::sta::sdc_file : [info script]}]]
}

proc demo::fail_with_usage {message} {
    variable usage
    append message "\nusage: tclsh sta.tcl FILE_OR_FOLDER ... ?-OPTION VALUE ...?"
    foreach {name default help} $usage {
        append message [format "\n  %-13s %s%s" $name $help [expr {$default eq "" ? "" : " ($default)"}]]
    }
    error $message
}

# Fills `option` by name, and `files` by ending.
proc demo::read_arguments {words} {
    variable usage
    variable option
    variable files
    foreach {name default help} $usage {
        set option($name) $default
    }
    array set files {.tlef {} .lef {} .def {} .spef {} .lib {} .v {} .sdc {}}
    while {[llength $words]} {
        set words [lassign $words word]
        if {[info exists option($word)] && [llength $words]} {
            set words [lassign $words option($word)]
        } elseif {[file exists $word]} {
            foreach path [expr {[file isdirectory $word] ? [lsort [glob -directory $word *]] : [list $word]}] {
                lappend files([file extension [regsub {\.gz$} $path ""]]) $path
            }
        } else {
            fail_with_usage "\"$word\" is neither a file nor an option with its value"
        }
    }
    foreach {ending most} {.lef Inf .def 1 .spef 1 .lib Inf .v Inf} {
        if {[llength $files($ending)] == 0 || [llength $files($ending)] > $most} {
            fail_with_usage "the design needs [expr {$most == 1 ? "exactly one" : "a"}] $ending file"
        }
    }
}

proc demo::load_package {} {
    variable option
    variable script
    set built [file join [file dirname [file dirname $script]] build libthermoclock.so]
    if {$option(-package) ne ""} {
        load $option(-package) Thermoclock
    } elseif {[file exists $built]} {
        load $built Thermoclock
    } elseif {[catch {package require thermoclock}]} {
        error "cannot find libthermoclock.so: give it as -package"
    }
}

proc demo::output {name} {
    variable option
    file join $option(-out) $name
}

# Debian's OpenSTA reads no gzip.
proc demo::unzipped {path} {
    if {[file extension $path] ne ".gz"} {
        return $path
    }
    set copy [output unzipped_[file rootname [file tail $path]]]
    set from [zlib push gunzip [open $path rb]]
    set to [open $copy wb]
    fcopy $from $to
    close $from
    close $to
    return $copy
}

proc demo::old_timer {} {
    expr {[sta::version] eq "2.0.17"}
}

proc demo::read_design {} {
    variable option
    variable files
    # Where Liberty gives a pin a range of capacitance, OpenSTA 2.0.17 times late paths with its least.
    set range [expr {[old_timer] ? "min" : "max"}]
    thermoclock::chip_design read -pin_range $range -lef [concat $files(.tlef) $files(.lef)] \
        -def [lindex $files(.def) 0] -spef [lindex $files(.spef) 0] \
        -liberty [concat $files(.lib) $option(-corners)] -tcr $option(-tcr) -gate_tc $option(-gate_tc)
}

# In ps.
proc demo::time_unit {} {
    expr {1e12 * [sta::time_ui_sta 1]}
}

proc demo::start_timer {top} {
    variable files
    foreach path $files(.lib) {read_liberty [unzipped $path]}
    foreach path $files(.v) {read_verilog [unzipped $path]}
    link_design $top
    read_spef [unzipped [lindex $files(.spef) 0]]
}

proc demo::busiest_input {design} {
    set counts [lmap port [all_inputs] {
        set name [get_full_name $port]
        list $name [expr {[catch {$design sinks $name} sinks] ? 0 : [llength $sinks]}]
    }]
    lindex [lsort -integer -index 1 $counts] end 0
}

proc demo::constrain {port} {
    variable option
    variable files
    foreach path $files(.sdc) {read_sdc [unzipped $path]}
    if {![llength $files(.sdc)]} {
        create_clock -name clock -period [expr {$option(-period) / [time_unit]}] [get_ports $port]
        set_input_transition [expr {$option(-slew) / [time_unit]}] [get_ports $port]
    }
    set_propagated_clock [all_clocks]
}

# A bare get_cells gives every leaf in OpenSTA 2.0.17, and only the top level in later releases.
proc demo::leaf_cells {} {
    expr {[old_timer] ? [get_cells] : [get_cells -hierarchical -filter "is_hierarchical == 0" *]}
}

proc demo::solve_map {design} {
    variable option
    report_power -instances [leaf_cells] -digits 6 > [output power.rpt]
    set solve [list thermoclock::thermal_map solve -design $design -power_report [output power.rpt]]
    set ambient 45
    set scale $option(-power_scale)
    if {$scale eq ""} {
        set as_it_is [{*}$solve -ambient $ambient]
        set rise [expr {[dict get [$as_it_is info] max] - $ambient}]
        if {$rise <= 0} {
            error "OpenSTA reports no power for this design: give a -map"
        }
        set scale [expr {($option(-peak) - $ambient) / $rise}]
        puts [format "Its %.3g W warm the die by %.3g C, so the map is for %.3g times that power." \
            [dict get [$as_it_is info] power] $rise $scale]
        $as_it_is destroy
    }
    {*}$solve -ambient $ambient -power_scale $scale
}

# The timer's ps from the clock's rising edge to each of the pins named.
proc demo::timer_arrivals {names} {
    set digits $::sta_report_default_digits
    set ::sta_report_default_digits 6
    set arrivals {}
    foreach name $names {
        with_output_to_variable ::demo::report [list report_arrival $name]
        # As " (clock ^) r 1.47:1.47 f INF:-INF", where the edge may have been inverted.
        if {[regexp -line {^(?:.* \^\) |\s*)r (?:\S+:\D+ f )?\S+:([0-9.]+)} $::demo::report -> time]} {
            dict set arrivals $name [expr {[time_unit] * $time}]
        }
    }
    set ::sta_report_default_digits $digits
    return $arrivals
}

proc demo::spread {values} {
    set sorted [lsort -real $values]
    expr {[lindex $sorted end] - [lindex $sorted 0]}
}

proc demo::latest {values} {
    lindex [lsort -real $values] end
}

proc demo::timer_view {names} {
    dict create setup [expr {[time_unit] * [sta::worst_slack -max]}] \
        hold [expr {[time_unit] * [sta::worst_slack -min]}] arrivals [timer_arrivals $names]
}

proc demo::row {what before after} {
    puts [format "%-34s %10.2f %10.2f %+10.2f" $what $before $after [expr {$after - $before}]]
}

proc demo::report_timing {ours timer} {
    puts [format "\n%-34s %10s %10s %10s" ps before after change]
    foreach {who pair} [list thermoclock $ours OpenSTA [lmap view $timer {dict get $view arrivals}]] {
        row "clock latency, $who" {*}[lmap arrivals $pair {latest [dict values $arrivals]}]
        row "clock skew, $who" {*}[lmap arrivals $pair {spread [dict values $arrivals]}]
    }
    foreach check {setup hold} {
        set slacks [lmap view $timer {dict get $view $check}]
        if {[latest $slacks] < 1e20} {
            row "worst $check slack, OpenSTA" {*}$slacks
        }
    }
}

proc demo::report_agreement {ours timer} {
    lassign $ours our_cold our_hot
    lassign [lmap view $timer {dict get $view arrivals}] cold hot
    dict for {pin before} $cold {
        set change [expr {[dict get $hot $pin] - $before}]
        lappend errors [expr {abs([dict get $our_cold $pin] - $before)}]
        lappend changes [expr {abs($change)}]
        lappend gaps [expr {abs([dict get $our_hot $pin] - [dict get $our_cold $pin] - $change)}]
    }
    puts [format "\nAt %d of %d sinks, arrivals agree to %.3f ps, and their changes to %.3f ps of at most %.3f ps." \
        [dict size $cold] [dict size $our_cold] [latest $errors] [latest $gaps] [latest $changes]]
}

proc demo::report_branches {ranking} {
    puts [format "\nHeat adds %.2f ps of skew. The branch points that cause the most:" \
        [dict get $ranking thermal_skew]]
    foreach branch [dict get $ranking branches] {
        dict with branch {
            puts [format "%8.2f ps at (%.0f, %.0f) on %s: delay the arm toward %s" $skew {*}$point $net $early]
        }
    }
}

proc demo::run {} {
    variable option
    load_package
    file mkdir $option(-out)
    set design [read_design]
    set facts [$design info]
    start_timer [dict get $facts name]
    set clock [expr {$option(-clock) ne "" ? $option(-clock) : [busiest_input $design]}]
    set tree [thermoclock::clock_tree extract $design -net $clock -slew $option(-slew)]
    constrain $clock

    set release [list -timer [expr {[old_timer] ? "opensta2" : "opensta3"}]]
    set cold [thermoclock::clock_arrivals $tree {*}$release]
    set before [timer_view [dict keys $cold]]
    puts "Clock $clock of [dict get $facts name] reaches [dict size $cold] sinks."

    if {$option(-map) eq ""} {
        set map [solve_map $design]
    } else {
        set map [thermoclock::thermal_map read $option(-map) -die [dict get $facts die]]
    }
    puts [format "The die runs from %.1f to %.1f C." [dict get [$map info] min] [dict get [$map info] max]]

    # These four lines are all that a flow needs.
    set spef [$design write spef [output thermal.spef] -temperature $map]
    set sdc [$design write sdc [output thermal.sdc] -temperature $map -slew $option(-slew)]
    read_spef [output thermal.spef]
    read_sdc [output thermal.sdc]

    set ours [list $cold [thermoclock::clock_arrivals $tree -temperature $map {*}$release]]
    set timer [list $before [timer_view [dict keys $cold]]]
    set ranking [thermoclock::clock_branches $tree -temperature $map {*}$release -count 5]
    report_timing $ours $timer
    report_agreement $ours $timer
    report_branches $ranking
    foreach warning [lsort -unique [concat {*}[lmap result [list $spef $sdc $ranking] {dict get $result warnings}]]] {
        puts "Note: $warning"
    }
}

# sta passes no arguments to its script, and ends with status 0 whatever happens. True if all went well.
proc demo::launch {words} {
    variable option
    variable script
    read_arguments $words
    set ::env(THERMOCLOCK_DEMO) $words
    set timer [open |[list $option(-sta) -no_splash -no_init -exit $script 2>@1]]
    set errors 0
    while {[gets $timer line] >= 0} {
        puts $line
        incr errors [string match Error:* $line]
    }
    close $timer
    expr {$errors == 0}
}

if {[namespace exists ::sta]} {
    demo::read_arguments [lindex [array get ::env THERMOCLOCK_DEMO] 1]
    demo::run
} else {
    try {
        exit [expr {![demo::launch $argv]}]
    } on error message {
        puts stderr $message
        exit 2
    }
}
