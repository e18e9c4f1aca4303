# The command line's subcommands. Each job_NAME returns a dict, and notes its warnings.

set ::thermoclock::cli::jobs {
    tap {
        summary "Finds where to tap a wire so that the clock reaches both ends together. Here a\
                 TEMP may also be a profile, such as \"linear 40 100\"."
        arguments {[TEMP...]}
        groups {segment tap layer map}
        own {-temperature -max_skew -json}
    }
    skew {
        summary "Times a tree at each temperature, and gives the worst skew."
        arguments {TREE [TEMP...]}
        groups {skew map envelope}
        own {-temperature -max_skew -write -json}
    }
    balance {
        summary "Redraws a tree so that its worst skew over the temperatures is least."
        arguments {TREE TEMP...}
        groups {balance map envelope}
        own {-temperature -max_skew -output -write -json -quiet}
    }
    synthesize {
        summary "Builds a tree to the sinks of a file, with the least skew over the temperatures."
        arguments {SINKS [TEMP...]}
        groups {synthesize layer sinks map envelope}
        own {-temperature -max_skew -output -write -json -quiet}
    }
    htree {
        summary "Draws an H-tree, tapped at its centres, and times it."
        arguments {[TEMP...]}
        groups {htree skew layer map envelope}
        own {-temperature -max_skew -output -write -json}
    }
    extract {
        summary "Takes the clock tree out of a routed design, and times it. Here --write spef:FILE\
                 and sdc:FILE are the whole design's heated parasitics and derates."
        arguments {[TEMP...]}
        groups {design extract skew map envelope}
        own {-temperature -max_skew -output -write -json}
    }
    solve {
        summary "Solves for a die's temperature from its floorplan or placed design, and its power."
        arguments {}
        groups {solve placed}
        own {-output -map_format -json -quiet}
    }
    view {
        summary "Opens a tree in the viewer."
        arguments {TREE [TEMP...]}
        groups {view map envelope}
        own {-temperature -balance}
    }
}

# Removes and returns the first argument.
proc ::thermoclock::cli::take {what} {
    variable arguments
    if {[llength $arguments] == 0} {
        refuse "$what is required"
    }
    set arguments [lassign $arguments first]
    return $first
}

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
        set blockless [expr {[value_of envelope -floorplan] eq "" && $design ne ""}]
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

proc ::thermoclock::cli::layer {{preset ""}} {
    if {[value_of layer PRESET] ne ""} {
        set preset [value_of layer PRESET]
    }
    call layer {*}[expr {$preset eq "" ? "" : [list $preset]}]
}

# Those of some options that a command has.
proc ::thermoclock::cli::accepted_by {command options} {
    dict filter $options key {*}[dict keys [dict get $command options]]
}

# An extracted tree's `design` writes the formats that it has: its heated parasitics and derates.
proc ::thermoclock::cli::write_tree {tree design options} {
    if {[own -output] ne ""} {
        $tree save [own -output]
    }
    foreach request [own -write] {
        lassign [parse_write $request] format file command
        set heated [dict get [describe] {$design} subcommands write subcommands]
        if {$design ne "" && [dict exists $heated $format]} {
            set words [list $design write $format $file {*}[accepted_by [dict get $heated $format] \
                [dict merge $options [given_to extract]]]]
        } else {
            set words [list $tree write $format $file {*}[accepted_by $command $options]]
        }
        without_warnings own [invoke own {*}$words]
    }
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
    write_tree $tree $design [dict merge [given_to skew] $worst_heat]
    dict set worst scenarios $rows
}

proc ::thermoclock::cli::job_tap {} {
    variable given
    set scenarios [take_scenarios]
    if {[value_of segment -ambient] ne ""} {
        dict set given segment -ambient [temperature_named [value_of segment -ambient]]
    }
    set heat [expr {[llength $scenarios] == 2 ? [list -temperature [lindex $scenarios 1]]
                                              : [scenarios_option $scenarios]}]
    without_warnings tap [call tap [call segment -layer [layer]] {*}$heat]
}

proc ::thermoclock::cli::job_skew {} {
    set tree [clock_tree load [take TREE]]
    conclude $tree [take_scenarios] skew
}

proc ::thermoclock::cli::job_balance {} {
    set tree [clock_tree load [take TREE]]
    set scenarios [take_scenarios]
    if {[llength $scenarios] == 0} {
        refuse "a TEMP is required: a temperature in C, or the file of a map"
    }
    set report [without_warnings balance [call balance $tree {*}[scenarios_option $scenarios]]]
    if {[own -output] eq "" && [own -write] eq ""} {
        note own {"the balanced tree was not saved: give --output"}
    }
    dict merge $report [conclude $tree $scenarios balance]
}

# What a benchmark's file says of the wire, the source and the die holds unless an option differs.
proc ::thermoclock::cli::job_synthesize {} {
    variable report
    set file [dict merge {layer {}} [without_warnings sinks [call sinks [take SINKS]]]]
    set scenarios [take_scenarios]
    set defaults {}
    dict for {key value} [dict filter $file key sinks source driver die] {
        lappend defaults -$key $value
    }
    set tree [call synthesize {*}$defaults -layer [layer [dict get $file layer]] \
                  {*}[scenarios_option $scenarios] -report [namespace current]::report]
    dict merge [without_warnings synthesize $report] [conclude $tree $scenarios synthesize]
}

proc ::thermoclock::cli::job_htree {} {
    conclude [call htree -layers [list [layer]]] [take_scenarios] skew
}

# Its --slew is the library's, which is not the ramp that clock_skew means by that name.
proc ::thermoclock::cli::job_extract {} {
    set design [call design]
    set scenarios [take_scenarios $design]
    note design [dict get [$design info] warnings]
    conclude [call extract $design] $scenarios skew $design
}

proc ::thermoclock::cli::job_solve {} {
    variable arguments
    if {[llength $arguments] > 0} {
        refuse "unexpected argument \"[lindex $arguments 0]\": see thermoclock solve --help"
    }
    set map [call solve {*}[expr {[given_to placed] eq "" ? "" : [list -design [call placed]]}]]
    if {[own -output] ne ""} {
        $map write [lindex [list {*}[own -map_format] csv] 0] [own -output]
    }
    without_warnings solve [$map info]
}

proc ::thermoclock::cli::job_view {} {
    set file [take TREE]
    set tree [clock_tree load $file]
    set scenarios [take_scenarios]
    set viewer [call view $tree {*}[scenarios_option $scenarios] -title [file tail $file] \
                    -names [lmap {name -} $scenarios {file tail $name}]]
    if {[own -balance] ne ""} {
        $viewer compare on
        $viewer balance
    }
    if {[winfo exists $viewer]} {
        tkwait window $viewer
    }
    return {}
}
