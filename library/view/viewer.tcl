# The viewer's widgets, and keeping them true to its session. Its public methods, which are the
# widget's, stand in actions.tcl and eco_actions.tcl; the mouse is in gestures.tcl.

oo::class create ::thermoclock::view::Viewer {
    # `view` is the box on show, or empty for all. `selected` is the wire whose segment is charted,
    # unless `sink` names one whose path is. `ui` holds the widgets' variables.
    variable window session panes view selected sink ui pending busy drag controls

    unexport destroy

    constructor {path subject} {
        namespace path [list {*}[namespace path] ::thermoclock::view ::thermoclock \
                            ::thermoclock::internal]
        set window $path
        set session $subject
        lassign {} panes view pending drag controls
        my SelectDefault
        set busy 0
        array set ui {compare 0 heat 0 latency 0 rebalance 1 status "" note "" progress 0 cancelled 0}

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
                min(780, [winfo screenheight $window] - 40)}]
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
        set commands [ttk::frame $bar.commands]
        foreach {name text style} {
            balance Balance Accent.TButton  repair Repair Accent.TButton  synthesize CTS TButton
            undo Undo TButton
        } {
            ttk::button $bar.$name -text $text -width 0 -style $style -command [my Callback $name]
            grid $bar.$name -in $commands -row 0 -column [incr column] -padx 3 -sticky ns
        }
        grid rowconfigure $commands 0 -weight 1
        pack $commands -side left -fill y -padx {0 12}
        foreach {name text} {compare "Before | after" heat "What heat adds" latency Latency} {
            ttk::checkbutton $bar.$name -text $text -style Toolbutton \
                -variable [my varname ui]($name) -command [my Callback Refresh]
            pack $bar.$name -side left -padx 3 -fill y
        }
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
        foreach {chart weight} {scenarios 0 findings 0 arrivals 3 path 8 temperature 3 delays 4} {
            canvas $side.$chart -width 300 -height [expr {30 * $weight}] -highlightthickness 0 \
                -background [colour panel]
            grid $side.$chart -sticky nsew
            dict set ui(weights) $chart $weight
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
                [list {*}[my Framing $which] {*}[my Marks $which]]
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
    method Greatest {args} {
        set most 0.01
        foreach which {tree baseline} {
            set figures [dict filter [[$session snapshot $which] info] key {*}$args]
            set most [tcl::mathfunc::max $most {*}[dict values $figures]]
        }
        return $most
    }

    method ColourSpan {} {
        my Greatest [expr {$ui(heat) ? "thermal_skew" : "skew"}]
    }

    # A tree with taps to move has other things to show, unless heat or latency is asked for.
    method ShowsFindings {} {
        expr {$ui(heat) || $ui(latency) || [dict get [my info] extracted]}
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
        list -view [my View] -plot [my plot] -colour [my colour] -arrival_span [my ColourSpan] \
            -latency [my Greatest latency cold_latency] -landmarks [my ShowsFindings] \
            -title [join $title "  \u00b7  "] {*}[$session design_options $which]
    }

    method View {} {
        expr {$view ne "" ? $view : [dict get [my info] overview]}
    }

    # A routed tree opens on the path to its latest sink, and any other on its first segment.
    method SelectDefault {} {
        set selected 1
        set sink ""
        if {[dict get [my info] extracted]} {
            set sink [dict get [[$session snapshot tree] landmarks] latest name]
        }
    }

    # The stages to the chosen sink; none if undoing has brought back a tree without it.
    method Stages {which} {
        try {
            expr {$sink eq "" ? "" : [[$session snapshot $which] path $sink]}
        } trap {THERMOCLOCK VALUE} {} {}
    }

    method Marks {which} {
        set marks {}
        if {[llength [set stages [my Stages $which]]] > 0} {
            lappend marks -traced [dict get [lindex $stages end] wire]
        } elseif {$which eq "tree" || [$session eco] eq ""} {
            lappend marks -selected $selected
        }
        if {[dict exists [$session scenario] spot]} {
            lappend marks -handle [dict get [$session scenario] spot]
        }
        return $marks
    }

    method ChartsWanted {stages} {
        set charts [list scenarios arrivals {*}[expr {[my ShowsFindings] ? "findings" : ""}]]
        if {[llength $stages] > 0} {
            lappend charts path
        } elseif {[dict get [my info] extracted]} {
            lappend charts temperature
        } else {
            lappend charts delays {*}[expr {[my ShowsFindings] ? "" : "temperature"}]
        }
    }

    method ArrangeCharts {wanted} {
        set side $window.body.side
        set row -1
        dict for {chart weight} $ui(weights) {
            grid [expr {$chart in $wanted ? "configure" : "remove"}] $side.$chart
            grid rowconfigure $side [incr row] -weight [expr {$chart in $wanted ? $weight : 0}]
        }
    }

    method DrawCharts {} {
        set side $window.body.side
        set snapshot [$session snapshot tree]
        set segment [expr {$selected < [dict get [my info] wires] ? [$snapshot segment $selected] : ""}]
        set stages [my Stages tree]
        my ArrangeCharts [my ChartsWanted $stages]
        chart_scenarios $side.scenarios $session
        chart_findings $side.findings $snapshot
        chart_arrivals $side.arrivals $snapshot [$session snapshot baseline] [my ColourSpan] [my colour]
        chart_path $side.path $sink $stages
        chart_temperature $side.temperature $segment
        chart_delays $side.delays $segment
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
        foreach {button action} {balance balance  undo undo  fit fit  larger zoom  smaller zoom} {
            $bar.$button state [expr {[my Can $action] ? "!disabled" : "disabled"}]
        }
        grid [expr {[my Can repair] ? "remove" : "configure"}] $bar.balance
        foreach button {repair synthesize} {
            grid [expr {[my Can repair] ? "configure" : "remove"}] $bar.$button
        }
        foreach {menu index action} $controls {
            $menu entryconfigure $index -state [expr {[my Can $action] ? "normal" : "disabled"}]
        }
        set count [llength [dict get [my info] warnings]]
        $window.status.warnings configure \
            -text [expr {$count ? "\u26a0 $count warning[string repeat s [expr {$count > 1}]]" : ""}]
        set hint [expr {[my Can balance] && !$ui(latency) ? "Drag a tap or the ringed hot spot"
                                                          : "Click a sink for its path"}]
        $bar.hint configure -text [expr {[winfo width $window] > 1300 ? $hint : ""}]
    }

    method Can {action} {
        switch -- [lindex $action 0] {
            balance {expr {![dict get [my info] extracted]}}
            repair - synthesize {$session has_design}
            AskEco {expr {[$session eco] ne ""}}
            zoom - fit - Pan {expr {!$ui(latency)}}
            NextModel {expr {[llength [$session models]] > 1}}
            undo {$session can_undo}
            redo {$session can_redo}
            RemoveScenario - NextScenario {expr {[llength [$session scenarios]] > 0}}
            default {return 1}
        }
    }
}
