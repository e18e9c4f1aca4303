# The viewer's widgets, and keeping them true to its session. Its public methods, which are the
# widget's, stand in actions.tcl; the mouse is in gestures.tcl.

oo::class create ::thermoclock::view::Viewer {
    # `view` is the box on show, or empty for all. `ui` holds the widgets' variables.
    variable window session panes view selected ui pending busy drag controls

    unexport destroy

    constructor {path subject} {
        namespace path [list {*}[namespace path] ::thermoclock::view ::thermoclock \
                            ::thermoclock::internal]
        set window $path
        set session $subject
        lassign {} panes view pending drag controls
        set selected 1
        set busy 0
        array set ui {compare 0 rebalance 1 status "" note "" progress 0 cancelled 0}

        my BuildMenus
        my BuildToolbar
        my BuildBody
        my BuildStatus
        grid $window.tools -sticky ew
        grid $window.body -sticky nsew
        grid $window.status -sticky ew
        grid columnconfigure $window 0 -weight 1
        grid rowconfigure $window 1 -weight 1
        if {[my IsToplevel]} {
            wm minsize $window 640 480
            wm geometry $window [expr {min(1360, [winfo screenwidth $window])}]x[expr {
                min(730, [winfo screenheight $window] - 40)}]
            focus $window.body.tree
        }

        # The window's name becomes this object's, as for any widget.
        rename ::$window [namespace current]::hull
        interp alias {} ::$window {} [self]
        bind $window.body <Destroy> [namespace code {my Closed}]
        my Refresh
    }

    destructor {
        after cancel $pending
        catch {bind $window.body <Destroy> {}; destroy $window} ;# fails if Tk itself has gone
        catch {rename ::$window {}}
        foreach object [list {*}[dict values $panes] $session] {
            $object destroy
        }
    }

    # Work in progress still needs the session: it is cancelled, and ends the viewer in its turn.
    method Closed {} {
        after cancel $pending
        if {$busy} {
            set ui(cancelled) closed
        } else {
            my destroy
        }
    }

    method IsToplevel {} {
        expr {[winfo toplevel $window] eq $window}
    }

    # A script for a binding or a button, whose errors go to a dialog.
    method Callback {args} {
        namespace code [list my Perform {*}$args]
    }

    method Perform {args} {
        set parent $window
        if {!$busy && [catch {my {*}$args} message] && [winfo exists $parent]} {
            set drag {}
            my Refresh
            tk_messageBox -parent $parent -icon error -title thermoclock \
                -message "That could not be done." -detail $message
        }
    }

    method BuildToolbar {} {
        set bar [ttk::frame $window.tools -padding {10 6}]
        if {![my IsToplevel]} {
            pack [ttk::menubutton $bar.menu -text Menu -menu $window.menu] -side left -padx {0 12}
        }
        foreach {name title width} {scenario Scenario 16 model Model 9} {
            ttk::label $bar.${name}_label -text $title
            ttk::combobox $bar.$name -state readonly -width $width -exportselection 0
            bind $bar.$name <<ComboboxSelected>> [my Callback Chosen $name]
            pack $bar.${name}_label -side left -padx {4 6}
            pack $bar.$name -side left -padx {0 12}
        }
        ttk::button $bar.balance -text Balance -style Accent.TButton -command [my Callback balance]
        ttk::button $bar.undo -text Undo -width 0 -command [my Callback undo]
        ttk::checkbutton $bar.compare -text "Before | after" -style Toolbutton \
            -variable [my varname ui](compare) -command [my Callback Refresh]
        pack $bar.balance $bar.undo $bar.compare -side left -padx 3 -fill y
        foreach {name text action} {fit Fit fit  larger + {zoom 1.5}  smaller \u2212 {zoom 0.6667}} {
            ttk::button $bar.$name -text $text -width -2 -command [my Callback {*}$action]
            pack $bar.$name -side right -padx 3
        }
        pack [ttk::label $bar.hint -style Hint.TLabel -width 1] -fill both -expand 1 -padx 16
    }

    method Chosen {name} {
        set box $window.tools.$name
        $box selection clear
        focus $window.body.tree
        my $name [expr {$name eq "model" ? [$box get] : [$box current]}]
    }

    method BuildBody {} {
        set body [ttk::frame $window.body]
        foreach which {baseline tree} {
            dict set panes $which [Pane new $body.$which]
            my BindMouse $which
            bind $body.$which <Configure> [namespace code {my Refresh}]
        }
        set side [ttk::frame $body.side]
        foreach chart {scenarios arrivals temperature delays} weight {0 3 3 4} {
            canvas $side.$chart -width 300 -height [expr {45 * $weight}] -highlightthickness 0 \
                -background [colour panel]
            grid $side.$chart -sticky nsew
            grid rowconfigure $side $side.$chart -weight $weight
            bind $side.$chart <Configure> [namespace code {my Refresh}]
        }
        grid $body.baseline $body.tree $side -sticky nsew
        grid remove $body.baseline
        grid rowconfigure $body 0 -weight 1
        grid columnconfigure $body 1 -weight 1 -uniform panes
        my BindKeys [expr {[my IsToplevel] ? $window : [list $body.baseline $body.tree]}]
    }

    method BuildStatus {} {
        set bar [ttk::frame $window.status -padding {14 4}]
        ttk::label $bar.readout -textvariable [my varname ui](status) -width 1
        ttk::label $bar.warnings -cursor hand2
        ttk::progressbar $bar.progress -variable [my varname ui](progress) -maximum 1 -length 160
        bind $bar.warnings <1> [my Callback ShowWarnings]
        grid $bar.readout $bar.warnings $bar.progress -sticky ew
        grid remove $bar.progress
        grid columnconfigure $bar 0 -weight 1
    }

    method ShowWarnings {} {
        tk_messageBox -parent $window -icon warning -title thermoclock \
            -message "These figures rest on assumptions." \
            -detail [join [dict get [my info] warnings] \n\n]
    }

    # Says something in the status line, until there is something else to say.
    method Note {text} {
        set ui(status) [set ui(note) $text]
    }

    # However many changes come, the window is drawn once, when they stop.
    method Refresh {} {
        if {$pending eq ""} {
            set pending [after idle [namespace code {my Redraw}]]
        }
    }

    method Redraw {} {
        after cancel $pending
        set pending ""
        my ArrangePanes
        foreach which [expr {$ui(compare) ? "baseline tree" : "tree"}] {
            [dict get $panes $which] draw [$session snapshot $which] \
                [list {*}[my Framing $which] {*}[my Marks]]
        }
        my DrawCharts
        my UpdateControls
    }

    method ArrangePanes {} {
        if {$ui(compare)} {
            grid $window.body.baseline
            grid columnconfigure $window.body 0 -weight 1 -uniform panes
        } else {
            grid remove $window.body.baseline
            grid columnconfigure $window.body 0 -weight 0 -uniform {}
        }
    }

    # One scale serves before and after, so that a cure shows as sinks turning white.
    method ArrivalSpan {} {
        expr {max(0.01, [dict get [[$session snapshot tree] info] skew],
                  [dict get [[$session snapshot baseline] info] skew])}
    }

    method Framing {which} {
        set title {}
        if {$ui(compare) || [$session edited]} {
            lappend title [dict get {baseline BEFORE tree AFTER} $which]
        }
        set scenario [$session scenario]
        if {$scenario ne ""} {
            lappend title [shortened [dict get $scenario name] 30]
            if {[dict exists $scenario source]
                && [dict get $scenario source] ne [dict get $scenario temperature]} {
                lappend title "hot spot moved"
            }
        }
        list -view [my View] -arrival_span [my ArrivalSpan] -title [join $title "  \u00b7  "]
    }

    method View {} {
        expr {$view ne "" ? $view : [dict get [my info] overview]}
    }

    method Marks {} {
        set marks [list -selected $selected]
        if {[dict exists [$session scenario] spot]} {
            lappend marks -handle [dict get [$session scenario] spot]
        }
        return $marks
    }

    method DrawCharts {} {
        set side $window.body.side
        set snapshot [$session snapshot tree]
        set segment [expr {$selected < [dict get [my info] wires] ? [$snapshot segment $selected] : ""}]
        chart_scenarios $side.scenarios $session
        chart_arrivals $side.arrivals $snapshot [$session snapshot baseline] [my ArrivalSpan]
        chart_temperature $side.temperature $segment
        chart_delays $side.delays $segment [dict get [my info] extracted]
    }

    method UpdateControls {} {
        set bar $window.tools
        set names [lmap scenario [$session scenarios] {dict get $scenario name}]
        $bar.scenario configure -values $names
        $bar.scenario set none
        if {[llength $names]} {
            $bar.scenario current [$session shown]
        }
        $bar.model configure -values [$session models]
        $bar.model set [$session model]
        $bar.balance state [expr {[my Can balance] ? "!disabled" : "disabled"}]
        $bar.undo state [expr {[my Can undo] ? "!disabled" : "disabled"}]
        foreach {menu index action} $controls {
            $menu entryconfigure $index -state [expr {[my Can $action] ? "normal" : "disabled"}]
        }
        set count [llength [dict get [my info] warnings]]
        $window.status.warnings configure \
            -text [expr {$count ? "\u26a0 $count warning[string repeat s [expr {$count > 1}]]" : ""}]
        set hint [expr {[my Can balance]
            ? "Drag a tap or the ringed hot spot  \u00b7  click a wire  \u00b7  scroll to zoom"
            : "An extracted tree's wires are fixed  \u00b7  scroll to zoom"}]
        $bar.hint configure -text [expr {[winfo width $window] > 1200 ? $hint : ""}]
    }

    method Can {action} {
        switch -- [lindex $action 0] {
            balance {expr {![dict get [my info] extracted]}}
            NextModel {expr {[llength [$session models]] > 1}}
            undo {$session can_undo}
            redo {$session can_redo}
            RemoveScenario - NextScenario {expr {[llength [$session scenarios]] > 0}}
            default {return 1}
        }
    }
}
