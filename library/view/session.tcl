# What a viewer shows and how it came to be so. Knows nothing of Tk.
#
# A state is a dict of `tree`, `baseline` (the tree as opened) and `scenarios`. A scenario has a
# `name` and a `temperature`; a map also has its `source`, before its hot `spot` was moved. An
# envelope is marked `worst`, and is shown as the worst case of whichever tree is drawn. A
# design adds the keys of design_session.tcl. The objects of a state never change, so that undo is
# a list of states.

proc ::thermoclock::view::scenarios_option {scenarios} {
    if {[llength $scenarios] > 0} {
        list -scenarios [lmap scenario $scenarios {dict get $scenario temperature}]
    }
}

oo::class create ::thermoclock::view::Session {
    variable state past future shown analysis goal owned snapshots skews

    constructor {tree temperatures settings} {
        namespace path [list {*}[namespace path] ::thermoclock::view ::thermoclock \
                            ::thermoclock::internal]
        lassign {} past future owned snapshots skews
        set shown 0
        set analysis [dict get $settings analysis]
        set goal [dict get $settings goal]
        set state [dict create tree [my Own $tree] baseline $tree scenarios {}]
        foreach temperature $temperatures name [dict get $settings names] {
            dict lappend state scenarios [my NewScenario $temperature $name]
        }
    }

    destructor {
        foreach object [concat $owned [dict values $snapshots]] {
            $object destroy
        }
    }

    method Own {object} {
        lappend owned $object
        return $object
    }

    method NewScenario {temperature name} {
        if {[string is double -strict $temperature]} {
            set scenario [dict create name [format "%g \u00b0C" $temperature]]
        } elseif {[dict exists [$temperature info] ranges]} {
            my Own $temperature
            set scenario [dict create name "Envelope [expr {[llength [my scenarios]] + 1}]" worst 1]
        } else {
            set scenario [dict create name "Map [expr {[llength [my scenarios]] + 1}]" \
                              source [my Own $temperature] spot [hot_spot $temperature]]
        }
        if {$name ne ""} {
            dict set scenario name $name
        }
        dict set scenario temperature $temperature
    }

    # Destroys what no state refers to, and the snapshots that are not on show.
    method Sweep {} {
        set wanted {}
        foreach each [list $state {*}$past {*}$future] {
            dict for {- object} [dict filter $each key tree baseline design eco eco_design] {
                dict set wanted $object {}
            }
            foreach scenario [dict get $each scenarios] {
                dict for {- object} [dict filter $scenario key temperature source] {
                    dict set wanted $object {}
                }
            }
        }
        set owned [lmap object $owned {
            if {![dict exists $wanted $object]} {
                $object destroy
                continue
            }
            set object
        }]
        set skews [dict filter $skews script {question -} {dict exists $wanted [lindex $question 0]}]
        dict for {question snapshot} [dict remove $snapshots [my Question tree] [my Question baseline]] {
            $snapshot destroy
            dict unset snapshots $question
        }
    }

    # Runs a script that alters the session; if it fails, or its result cannot be timed, nothing
    # has changed.
    method Change {script} {
        set before [list $state $past $future $shown $analysis]
        try {
            set result [uplevel 1 $script]
            my SuitModel [dict get [lindex $before 0] tree]
            set shown [expr {max(0, min($shown, [llength [my scenarios]] - 1))}]
            my snapshot tree
            my snapshot baseline
            return $result
        } on error {message options} {
            lassign $before state past future shown analysis
            return -options $options $message
        } finally {
            my Sweep
        }
    }

    # A tree of another kind than the last takes its own default model.
    method SuitModel {last} {
        set default [dict get [[my tree] info] model]
        if {[my tree] ne $last && ([my model] ni [my models] || $default ne [dict get [$last info] model])} {
            dict set analysis -model $default
        }
    }

    method Remember {} {
        set past [lrange [lappend past $state] end-99 end]
        set future {}
    }

    # The arguments with which `which` (tree or baseline) is timed in a scenario.
    method Question {which {index ""}} {
        set scenario [lindex [my scenarios] [expr {$index eq "" ? $shown : $index}]]
        set heat [expr {$scenario eq "" ? "" : [list -temperature [dict get $scenario temperature]]}]
        list [dict get $state $which] {*}$heat {*}$analysis
    }

    method snapshot {which} {
        set question [my Question $which]
        if {![dict exists $snapshots $question]} {
            dict set snapshots $question [my NewSnapshot $question]
        }
        dict get $snapshots $question
    }

    method NewSnapshot {question} {
        if {![dict exists [my scenario] worst]} {
            return [snapshot {*}$question]
        }
        set map [[dict get [my scenario] temperature] map [dict get [clock_skew {*}$question] powers]]
        try {
            snapshot {*}$question -temperature $map
        } finally {
            $map destroy
        }
    }

    method skew {which index} {
        set question [my Question $which $index]
        if {[dict exists $snapshots $question]} {
            return [dict get [[dict get $snapshots $question] info] skew]
        }
        if {![dict exists $skews $question]} {
            dict set skews $question [dict get [clock_skew {*}$question] skew]
        }
        dict get $skews $question
    }

    # Of the tree as it is, over all scenarios.
    method worst_skew {} {
        set worst [my skew tree 0]
        for {set index 1} {$index < [llength [my scenarios]]} {incr index} {
            set worst [expr {max($worst, [my skew tree $index])}]
        }
        return $worst
    }

    method tree {} {dict get $state tree}
    method scenarios {} {dict get $state scenarios}
    method scenario {} {lindex [my scenarios] $shown}
    method shown {} {return $shown}
    method model {} {dict get $analysis -model}
    method edited {} {expr {[dict get $state tree] ne [dict get $state baseline]}}
    method can_undo {} {expr {[llength $past] > 0}}
    method can_redo {} {expr {[llength $future] > 0}}

    # Those that can time the tree.
    method models {} {
        set info [[my tree] info]
        if {[dict get $info extracted]} {
            return nldm
        }
        foreach layer [dict get $info layers] {
            if {![dict exists $layer inductance]} {
                return {elmore transient nldm}
            }
        }
        return {elmore rlc transient nldm}
    }

    method show {index} {
        my Change {set shown $index}
    }

    method use_model {model} {
        # To an extracted tree, elmore means nldm.
        set model [expr {$model eq "elmore" && [my models] eq "nldm" ? "nldm" : $model}]
        my Change {dict set analysis -model $model}
    }

    method undo {} {
        if {[my can_undo]} {
            my Change {
                lappend future $state
                set state [lindex $past end]
                set past [lrange $past 0 end-1]
            }
        }
    }

    method redo {} {
        if {[my can_redo]} {
            my Change {
                lappend past $state
                set state [lindex $future end]
                set future [lrange $future 0 end-1]
            }
        }
    }

    # Takes over a tree. Returns the names of the maps that were dropped because it is off them.
    method replace_tree {tree} {
        my Change {
            my Remember
            set state [dict create tree [my Own $tree] baseline $tree scenarios [my scenarios]]
            set dropped {}
            dict set state scenarios [lmap scenario [my scenarios] {
                try {
                    clock_skew $tree -temperature [dict get $scenario temperature]
                } trap {THERMOCLOCK OFFMAP} {} {
                    lappend dropped [dict get $scenario name]
                    continue
                }
                set scenario
            }]
            set dropped
        }
    }

    # Takes over a map, or a number.
    method add_scenario {temperature name} {
        my Change {
            my Remember
            set shown [llength [my scenarios]]
            dict lappend state scenarios [my NewScenario $temperature $name]
        }
    }

    method remove_scenario {} {
        my Change {
            my Remember
            dict set state scenarios [lreplace [my scenarios] $shown $shown]
        }
    }

    # Returns a balanced copy of `tree`, and leaves clock_balance's result in `resultName`.
    method Balanced {tree scenarios resultName args} {
        upvar 1 $resultName result
        set copy [my Own [$tree copy]]
        set result [clock_balance $copy {*}$analysis {*}$goal {*}[scenarios_option $scenarios] {*}$args]
        return $copy
    }

    # `scope` is all; shown; or drag, which is shown within the drag's own step of undo.
    method balance {scope progress} {
        set scenarios [expr {$scope eq "all" ? [my scenarios] : [lrange [my scenarios] $shown $shown]}]
        my Change {
            set tree [my Balanced [my tree] $scenarios result -progress $progress]
            if {$scope ne "drag"} {
                my Remember
            }
            dict set state tree $tree
            set result
        }
    }

    # A drag is one step of undo, and each of its moves starts from the state that it began in.
    method begin_drag {} {
        my Remember
    }

    method cancel_drag {} {
        my undo
        my Change {set future {}}
    }

    method move_tap {tap position} {
        my Change {
            set tree [my Own [[dict get [lindex $past end] tree] copy]]
            $tree move_tap $tap $position
            dict set state tree $tree
        }
    }

    method move_hot_spot {to rebalance} {
        my Change {
            set scenarios [my scenarios]
            set scenario [my scenario]
            set source [dict get $scenario source]
            dict set scenario spot $to
            dict set scenario temperature [my Own [hot_spot $source -from [hot_spot $source] -to $to]]
            dict set state scenarios [lset scenarios $shown $scenario]
            if {$rebalance} {
                dict set state tree [my Balanced [dict get [lindex $past end] tree] [list $scenario] -]
            }
        }
    }
}
