# A session on a design's clock. Its states also have the `design` as opened; and after a repair or
# a synthesis the `eco`, the `eco_design` that it makes, and its `changes` as {ACTION INSTANCE ...}.
# Every ECO starts from the design as opened, so that one ECO is all that a flow has to apply.

oo::define ::thermoclock::view::Session {
    variable clock_options ;# of clock_eco

    # For a new session that was given a design in place of a tree.
    method open_design {net eco_options} {
        set clock_options [dict merge [dict filter $analysis key -slew -timer] $eco_options [list -net $net]]
        dict set state design [my tree]
        dict set state tree [my Extracted [dict get $state design]]
        dict set state baseline [my tree]
        my worst_skew ;# fails if the tree is off any scenario's map
    }

    method Extracted {design} {
        my Own [clock_tree extract $design {*}[dict filter $clock_options key -net -slew -edge -ignore]]
    }

    method has_design {} {dict exists $state design}
    method eco {} {expr {[dict exists $state eco] ? [dict get $state eco] : ""}}

    # What a snapshot needs to draw the design of `which` (tree or baseline).
    method design_options {which} {
        if {![my has_design]} {
            return
        } elseif {[my eco] eq ""} {
            return [list -design [dict get $state design]]
        }
        list -design [dict get $state [dict get {baseline design tree eco_design} $which]] \
            -changes [dict get $state changes]
    }

    # `job` is repair or synthesize. Returns the ECO's info.
    method plan_eco {job options progress} {
        set usual $clock_options
        if {$job eq "synthesize"} {
            set usual [dict remove $usual -max_changes -paths]
        }
        my Change {
            set eco [my Own [clock_eco $job [dict get $state design] {*}$usual {*}$options \
                                 {*}[scenarios_option [my scenarios]] -progress $progress]]
            set design [my Own [$eco design]]
            set tree [my Extracted $design]
            set changes [concat {*}[lmap change [$eco changes] {
                list [dict get $change action] [dict get $change instance]
            }]]
            my Remember
            set state [dict replace $state tree $tree eco $eco eco_design $design changes $changes]
            $eco info
        }
    }
}
