# The charts beside the picture: scenarios, sinks, and the segment last clicked.

proc ::thermoclock::view::picoseconds {value} {
    format "%.*f ps" [expr {abs($value) < 10 ? 2 : 1}] $value
}

proc ::thermoclock::view::shortened {text most} {
    set text [string map {\n " "} $text]
    if {[string length $text] > $most} {
        return [string range $text 0 $most-2]\u2026
    }
    return $text
}

# Hierarchical names differ most at their ends.
proc ::thermoclock::view::tail_of {text most} {
    set text [string map {\n " "} $text]
    if {[string length $text] > $most} {
        return \u2026[string range $text end-[expr {$most - 2}] end]
    }
    return $text
}

# A bar a scenario, under the ghost of what it was; at most five, around the one on show.
proc ::thermoclock::view::chart_scenarios {canvas session} {
    begin_chart $canvas "Skew by scenario"
    set names [lmap scenario [$session scenarios] {dict get $scenario name}]
    if {[llength $names] == 0} {
        set names [list "No heat"]
    }
    set first [expr {max(0, min([$session shown] - 2, [llength $names] - 5))}]
    set rows {}
    set most 0.01
    for {set index $first} {$index < min($first + 5, [llength $names])} {incr index} {
        lappend rows $index [$session skew baseline $index] [$session skew tree $index]
        set most [tcl::mathfunc::max $most {*}[lrange $rows end-1 end]]
    }
    set right [expr {[winfo width $canvas] - 18}]
    set y 38
    foreach {index before now} $rows {
        set ink [expr {$index == [$session shown] ? "ink" : "faint"}]
        set was [expr {[$session edited] ? "[string range [picoseconds $before] 0 end-3] \u2192 " : ""}]
        write $canvas 12 $y w [shortened [lindex $names $index] 22] $ink
        write $canvas $right $y e $was[picoseconds $now] $ink
        set bars [expr {$was eq "" ? "$now accent 10" : "$before muted 9 $now accent 14"}]
        foreach {skew fill top} $bars {
            $canvas create rectangle 12 [expr {$y + $top}] \
                [expr {14 + ($right - 14) * $skew / $most}] [expr {$y + $top + 4}] \
                -fill [colour $fill] -width 0
        }
        incr y 32
    }
    $canvas configure -height [expr {$y - 4}]
}

proc ::thermoclock::view::chart_arrivals {canvas now before span colour} {
    begin_chart $canvas [dict get {arrival "Sinks by arrival" heat "Sinks by the delay that heat adds"} $colour]
    set bins [$now histogram $span -colour $colour]
    set ghost [lmap {count -} [$before histogram $span -colour $colour] {set count}]
    set most [tcl::mathfunc::max {*}$ghost {*}[lmap {count -} $bins {set count}]]
    set x [expr {-$span / 2}]
    set plot [new_plot $canvas [list $x [expr {-$x}]] [list 0 [expr {max($most, 8)}]] \
                  "ps from the middle"]
    set step [expr {$span / [llength $ghost]}]
    foreach {count fill} $bins was $ghost {
        set sides [list [expr {$x + 0.1 * $step}] [expr {$x + 0.9 * $step}]]
        plot_bar $plot $sides $was [colour muted] before
        plot_bar $plot $sides $count $fill bar
        set x [expr {$x + $step}]
    }
    if {$now ne $before} {
        write_key $canvas 48 [expr {[lindex [dict get $plot box] 3] + 26}] {faint "\u25a0 before"}
    }
}

# One sink in a million still gets a bar that can be seen.
proc ::thermoclock::view::plot_bar {plot sides count fill tag} {
    if {$count > 0} {
        lassign [plot_pixels $plot [list [lindex $sides 0] $count [lindex $sides 1] 0]] x0 y0 x1 y1
        [dict get $plot canvas] create rectangle $x0 [expr {min($y0, $y1 - 2)}] $x1 $y1 \
            -fill $fill -width 0 -tags $tag
    }
}

proc ::thermoclock::view::chart_temperature {canvas segment} {
    begin_chart $canvas "Temperature along the segment (\u00b0C)"
    if {$segment eq "" || [dict get $segment length] == 0} {
        return [excuse $canvas "Click a wire."]
    }
    set curve [dict get $segment temperatures]
    set plot [new_plot $canvas [list 0 [dict get $segment length]] [y_range $curve] \
                  "position (\u00b5m)"]
    set floor [lindex [dict get $plot y] 0]
    $canvas lower [$canvas create polygon \
        [plot_pixels $plot [list 0 $floor {*}$curve [dict get $segment length] $floor]] -fill #3a2a2a]
    plot_curve $plot $curve heat -tags profile
    if {[dict exists $segment tap]} {
        plot_upright $plot [dict get $segment position] ink
    }
}

proc ::thermoclock::view::chart_delays {canvas segment} {
    begin_chart $canvas "Delay to each end (ps)"
    if {![dict exists $segment tap] || [dict get $segment length] == 0} {
        return [excuse $canvas "Click a segment that has a tap."]
    }
    dict with segment {}
    set plot [new_plot $canvas [list 0 $length] [y_range $to_start $to_end] \
                  "tap position (\u00b5m)" 62]
    plot_curve $plot $to_start start -tags to_start
    plot_curve $plot $to_end end -tags to_end
    plot_upright $plot [expr {$length / 2}] faint -dash {2 3}
    plot_upright $plot $position ink
    write_key $canvas 48 [expr {[lindex [dict get $plot box] 3] + 26}] {start "to start" end "to end"}
    write $canvas 12 34 w [format "The tap is %+.1f \u00b5m from the centre" \
                               [expr {$position - $length / 2}]] ink
    if {![dict exists $segment crossing]} {
        return [write $canvas 12 49 w "They never cross: one side needs a detour" warning]
    }
    write $canvas 12 49 w [format "The delays cross at %+.1f \u00b5m" \
                               [expr {[lindex $crossing 0] - $length / 2}]] accent
    lassign [plot_pixels $plot $crossing] x y
    $canvas create oval [expr {$x - 4}] [expr {$y - 4}] [expr {$x + 4}] [expr {$y + 4}] \
        -fill [colour accent] -outline [colour paper] -tags crossing
}
