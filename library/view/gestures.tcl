# The mouse over a picture: the readout, zooming, and dragging the view, a tap or the hot spot.

oo::define ::thermoclock::view::Viewer {
    method BindMouse {which} {
        set canvas $window.body.$which
        foreach {event action} {
            <Motion> Hover  <ButtonPress-1> Press  <B1-Motion> Drag  <ButtonRelease-1> Release
            <ButtonPress-2> Grab  <B2-Motion> Drag  <ButtonRelease-2> Release
            <Button-4> {Wheel 1}  <Button-5> {Wheel -1}  <MouseWheel> {Wheel %D}
        } {
            bind $canvas $event "[my Callback Pointer $which] %x %y $action"
        }
        bind $canvas <Leave> [namespace code {set ui(status) $ui(note)}]
    }

    method Pointer {which x y action args} {
        set pane [dict get $panes $which]
        if {$pending ne "" && $action in {Press Grab} || ![$pane drawn]} {
            my Redraw
        }
        my $action $pane $x $y {*}$args
    }

    method Wheel {pane x y turn} {
        if {$drag eq "" && [my Can zoom]} {
            my zoom [expr {$turn > 0 ? 1.25 : 0.8}] [$pane to_die $x $y]
        }
    }

    method OnHotSpot {pane x y reach} {
        if {$ui(latency) || ![dict exists [$session scenario] spot]} {
            return 0
        }
        lassign [$pane to_pixel {*}[dict get [$session scenario] spot]] spot_x spot_y
        expr {hypot($x - $spot_x, $y - $spot_y) <= $reach}
    }

    # What dragging from a pixel would move: a tap, the hot spot or the view.
    method Handle {pane x y found} {
        set on_tap [expr {[dict exists $found shift] && $pane eq [dict get $panes tree]}]
        expr {[my OnHotSpot $pane $x $y [expr {$on_tap ? 7 : 16}]] ? "HotSpot" : $on_tap ? "Tap" : "View"}
    }

    method Hover {pane x y} {
        set point [$pane to_die $x $y]
        set found [$pane pick $x $y]
        set parts {}
        if {!$ui(latency)} {
            lappend parts [format "(%.1f, %.1f) \u00b5m" {*}$point]
            if {[set celsius [$pane temperature $point]] ne ""} {
                lappend parts [format "%.1f \u00b0C" $celsius]
            }
        }
        if {$found ne ""} {
            lappend parts [describe_part $found]
        }
        set ui(status) [join $parts "     "]
        [$pane canvas] configure \
            -cursor [expr {[my Handle $pane $x $y $found] eq "View" ? "" : "fleur"}]
    }

    method Grab {pane x y} {
        focus [$pane canvas]
        set drag [dict create handle View from [list $x $y] moved 0 view [my View] found {}]
    }

    method Press {pane x y} {
        my Grab $pane $x $y
        dict set drag found [$pane pick $x $y]
        dict set drag handle [my Handle $pane $x $y [dict get $drag found]]
    }

    method Drag {pane x y} {
        if {$drag eq "" || $ui(latency)} {
            return
        }
        lassign [dict get $drag from] from_x from_y
        if {![dict get $drag moved]} {
            if {hypot($x - $from_x, $y - $from_y) < 3} {
                return
            }
            dict set drag moved 1
            if {[dict get $drag handle] ne "View"} {
                $session begin_drag
            }
        }
        my Drag[dict get $drag handle] $pane $x $y
    }

    method DragView {pane x y} {
        lassign [dict get $drag from] from_x from_y
        my Look [shifted [dict get $drag view] [expr {($from_x - $x) / [$pane zoom]}] \
                     [expr {($y - $from_y) / [$pane zoom]}]]
    }

    # Sliding a tap leaves its segment as it was, so positions mean the same throughout.
    method DragTap {pane x y} {
        set tap [dict get $drag found wire]
        set selected [expr {$tap + 1}]
        set segment [[$session snapshot tree] segment $selected -near [$pane to_die $x $y]]
        my Do move_tap $tap [dict get $segment nearest]
        my Note "Skew [picoseconds [dict get [my info] skew]]. Escape puts the tap back."
    }

    # A tree that takes too long to follow the pointer is balanced once, on release.
    method DragHotSpot {pane x y} {
        lassign [dict get [[dict get [$session scenario] source] info] die] x0 y0 x1 y1
        lassign [$pane to_die $x $y] x y
        set to [list [expr {max($x0, min($x1, $x))}] [expr {max($y0, min($y1, $y))}]]
        set wanted [expr {$ui(rebalance) && [my Can balance]}]
        set live [expr {$wanted && ![dict exists $drag slow] && [dict get [my info] sinks] <= 20000}]
        set start [clock milliseconds]
        my Do move_hot_spot $to $live
        if {[clock milliseconds] - $start > 300} {
            dict set drag slow 1
        }
        dict set drag owed [expr {$wanted && !$live}]
        my Note "The hot spot is cut and pasted, not solved again.[expr {
            $live ? { The tree is balanced for this scenario alone.} : {}}]"
    }

    method Release {pane x y} {
        set done $drag
        set drag {}
        if {[dict exists $done owed] && [dict get $done owed]} {
            my Balance drag
        } elseif {[dict exists $done found wire] && ![dict get $done moved]} {
            my Clicked $pane [dict get $done found]
        }
    }

    # Sinks keep their names through an ECO, but wires do not keep their numbers.
    method Clicked {pane found} {
        if {[dict get $found part] eq "sink"} {
            my path [dict get $found name]
        } elseif {$pane eq [dict get $panes tree] || [$session eco] eq ""} {
            my select [expr {[dict get $found wire] + [dict exists $found shift]}]
        }
    }

    method CancelDrag {} {
        if {$drag ne "" && [dict get $drag moved] && [dict get $drag handle] ne "View"} {
            my Do cancel_drag
        }
        set drag {}
    }
}

proc ::thermoclock::view::describe_part {found} {
    dict with found {}
    switch $part {
        sink {
            format "sink %s: arrives at %.3f ps, of which heat adds %.3f ps; load %.4g fF" \
                $name $arrival $heat $load
        }
        cluster {format "sinks arriving from %.3f to %.3f ps; zoom in to see them" {*}$arrivals}
        buffer {format "buffer %s: input at %.3f ps" [string trim "$instance $name"] $arrival}
        tap {format "tap of wire %d: %+.1f \u00b5m from the centre, at %.3f ps" $wire $shift $arrival}
        wire {
            format "wire %s: %.1f \u00b5m into %.4g fF, ending at %.3f ps" \
                [string trim "$wire $name"] $length $load $arrival
        }
    }
}
