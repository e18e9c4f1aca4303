# The command line's TEMP arguments, and the timing of a tree at each of them.

proc ::thermoclock::cli::temperature_named {word} {
    if {[string is double -strict $word] || [regexp {^[-+]?\d+$} $word]
        || [regexp {^(linear|exponential|gaussian|samples)[\s,]} $word]} {
        return [without_commas $word]
    }
    if {[value_of map -step] eq "all"} {
        refuse "--map-step: a TEMP is one map, so give a number or last"
    }
    set map [call map $word]
    note map [dict get [$map info] warnings]
    return $map
}

# The remaining arguments and any envelope, as a list of names each followed by its TEMP. An
# envelope's blocks may be those of a design.
proc ::thermoclock::cli::take_scenarios {{design ""}} {
    variable arguments
    set scenarios [concat {*}[lmap word [list {*}$arguments {*}[own -temperature]] {
        list $word [temperature_named $word]
    }]]
    if {[given_to envelope] ne ""} {
        set blockless [expr {$design ne "" && [value_of envelope -floorplan] eq ""
                             && [value_of envelope -stack] eq ""}]
        set envelope [call envelope {*}[expr {$blockless ? [list -design $design] : ""}]]
        note envelope [dict get [$envelope info] warnings]
        lappend scenarios envelope $envelope
    }
    return $scenarios
}

proc ::thermoclock::cli::scenarios_option {scenarios} {
    if {[llength $scenarios] > 0} {
        list -scenarios [lmap {- temperature} $scenarios {set temperature}]
    }
}

# What heat adds to `skew`, and at which branch points. `heat` is empty or the option -temperature.
proc ::thermoclock::cli::cost_of_heat {tree heat skew} {
    set analysis [given_to skew]
    if {$heat eq "" && ![dict exists $analysis -frequency]} {
        return {}
    }
    set cold [dict get [invoke skew clock_skew $tree {*}[dict remove $analysis -frequency -vdd]] skew]
    set cost [dict create skew_without_heat $cold added_by_heat [expr {$skew - $cold}]]
    if {[own -branches] > 0} {
        set ranking [invoke skew clock_branches $tree {*}$heat {*}$analysis -count [own -branches]]
        dict set cost branches [dict get $ranking branches]
    }
    return $cost
}

# How every job on a tree ends: times it in each scenario, with the analysis that `group` was
# given, and writes what was asked for. The result is the worst scenario's.
proc ::thermoclock::cli::conclude {tree scenarios group {design ""}} {
    variable given
    dict set given skew [accepted_by [description skew] [given_to $group]]
    set rows {}
    foreach {name temperature} [expr {[llength $scenarios] ? $scenarios : {none {}}}] {
        set heat [expr {$temperature eq "" ? "" : [list -temperature $temperature]}]
        try {
            set timing [call skew $tree {*}$heat]
        } trap {THERMOCLOCK OFFMAP} {message options} {
            return -options $options "$name: $message"
        }
        set row [dict merge [dict create scenario [as_text $name]] [without_warnings skew $timing]]
        if {[llength $rows] == 0 || [dict get $row skew] > [dict get $worst skew]} {
            lassign [list $row $heat] worst worst_heat
        }
        lappend rows $row
    }
    if {[dict exists $worst powers]} {
        lset worst_heat 1 [[lindex $worst_heat 1] map [dict get $worst powers]]
    }
    if {[own -branches] ne ""} {
        set worst [dict merge $worst [cost_of_heat $tree $worst_heat [dict get $worst skew]]]
    }
    write_tree $tree $design [dict merge [given_to skew] $worst_heat]
    dict set worst scenarios $rows
}
