# Repair and synthesis of a design's clock, from the viewer.

oo::define ::thermoclock::view::Viewer {
    method repair {args} {my PlanEco repair Repairing Repaired $args}
    method synthesize {args} {my PlanEco synthesize Synthesizing Synthesized $args}

    # The methods of the ECO on show, which stays the viewer's.
    method eco {method args} {
        if {[$session eco] eq ""} {
            refuse USAGE "there is no ECO: repair or synthesize first"
        } elseif {$method eq "destroy"} {
            refuse USAGE "the ECO belongs to the viewer: undo it instead"
        }
        [$session eco] $method {*}$args
    }

    # Returns nothing if it is cancelled.
    method PlanEco {job doing done options} {
        if {![$session has_design]} {
            refuse USAGE "only a design's clock can be changed: use clock_view DESIGN -net NAME"
        }
        foreach {option -} $options {
            if {$option in {-net -slew -edge -ignore -timer -scenarios -progress}} {
                refuse USAGE "$option is the viewer's to give, so that the ECO is of the clock on show"
            }
        }
        try {
            set result [my WhileBusy $doing {$session plan_eco $job $options [namespace code {my Progress}]}]
        } trap {THERMOCLOCK CANCELLED} {} {
            return
        }
        set ui(compare) 1
        my SelectDefault
        my Note "[my Outcome $done $result all]  [describe_changes $result]"
        return $result
    }

    method AskEco {format extension args} {
        my Ask tk_getSaveFile [list WriteEco $format $args] -title "Write the ECO" \
            -defaultextension $extension
    }

    method WriteEco {format options file} {
        my eco write $format $file {*}$options
    }
}

proc ::thermoclock::view::describe_changes {info} {
    set counts [lmap kind {added removed resized moved reconnected} {
        if {[dict get $info $kind] == 0} continue
        string cat [dict get $info $kind] " " $kind
    }]
    if {[llength $counts] == 0} {
        return "Nothing was changed."
    }
    return "Changes: [join $counts {, }]. The new wires are estimates."
}
