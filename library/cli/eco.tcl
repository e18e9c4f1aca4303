# The work of `repair` and `cts`. `group` is either of those names.

namespace eval ::thermoclock::cli {
    variable envelope_rounds 6
    variable envelope_tolerance 0.02 ;# of the skew: a worst case that adds less is not worth a round
}

# The `skew` of an ECO, which --max-skew judges, is that with its changes.
proc ::thermoclock::cli::plan_eco {group} {
    set design [read_design]
    set scenarios [take_scenarios $design]
    if {[given_to envelope] eq ""} {
        set eco [call $group $design {*}[scenarios_option $scenarios]]
        set info [$eco info]
    } else {
        lassign [plan_for_envelope $group $design [lrange $scenarios 0 end-2] [lindex $scenarios end]] eco info
    }
    set result [without_warnings $group $info]
    write_eco $eco
    dict set result skew [dict get $result after]
    dict set result scenario_names [lmap {name -} $scenarios {as_text $name}]
    dict set result change_list [$eco changes]
}

# The result of clock_skew for the job's clock in a design.
proc ::thermoclock::cli::worst_case {group design envelope} {
    set options [given_to $group]
    set tree [invoke $group clock_tree extract $design {*}[accepted_by [description extract] $options]]
    try {
        invoke $group clock_skew $tree -temperature $envelope {*}[dict filter $options key -timer]
    } finally {
        $tree destroy
    }
}

# clock_eco takes only maps, so each round adds the map under which the last round's ECO is worst.
# Returns the best ECO, and its info with the envelope as the last scenario.
proc ::thermoclock::cli::plan_for_envelope {group design plain envelope} {
    variable envelope_rounds
    variable envelope_tolerance
    set worst [set original [worst_case $group $design $envelope]]
    set cases $plain
    for {set round 0} {$round < $envelope_rounds} {incr round} {
        lappend cases envelope [$envelope map [dict get $worst powers]]
        set eco [call $group $design {*}[scenarios_option $cases]]
        set changed [$eco design]
        set worst [worst_case $group $changed $envelope]
        $changed destroy
        set info [with_envelope [$eco info] [expr {[llength $plain] / 2}] $original $worst]
        if {$round == 0 || [dict get $info after] < [dict get [lindex $best 1] after]} {
            set best [list $eco $info]
        }
        if {[dict get $worst skew] <= (1 + $envelope_tolerance) * [dict get [$eco info] after]} {
            break
        }
    }
    return $best
}

# An ECO's info, with the envelope's worst cases in place of all but the first `count` scenarios.
proc ::thermoclock::cli::with_envelope {info count before after} {
    foreach {key value} [list skews_before [dict get $before skew] skews_after [dict get $after skew] \
                             latencies [dict get $after latency]] {
        dict set info $key [list {*}[lrange [dict get $info $key] 0 $count-1] $value]
    }
    foreach key {before after} {
        dict set info $key [tcl::mathfunc::max {*}[dict get $info skews_$key]]
    }
    dict set info warnings [concat [dict get $info warnings] [dict get $after warnings]]
}
