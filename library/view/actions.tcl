# What the viewer can be told to do, by a script, a menu or a key.

# Each entry is a label, an accelerator, its events and a method; a "-" is a rule. A method that
# starts with Toggle is a check mark.
set ::thermoclock::view::menus {
    File {
        {"Open tree\u2026" Ctrl+O <Control-o> AskOpen}
        {"Add map\u2026" Ctrl+M <Control-m> AskMap}
        -
        {"Save tree\u2026" Ctrl+S <Control-s> AskSave}
        {"Export picture\u2026" Ctrl+E <Control-e> AskExport}
        -
        {"Write the ECO for OpenROAD\u2026" {} {} {AskEco tcl .tcl -host openroad}}
        {"Write the changed DEF\u2026" {} {} {AskEco def .def}}
        {"Write the changed Verilog\u2026" {} {} {AskEco verilog .v}}
        -
        {Close Ctrl+W <Control-w> Close}
    }
    Edit {
        {Undo Ctrl+Z <Control-z> undo}
        {Redo Ctrl+Y {<Control-y> <Control-Z>} redo}
        -
        {"Balance over all scenarios" B <b> balance}
        {"Balance for this scenario" Shift+B <B> {balance shown}}
        -
        {"Repair the design's clock" E <e> repair}
        {"Synthesize a new clock tree (CTS)" Shift+E <E> synthesize}
        -
        {"New scenario with a hot spot" H <h> AddHotSpot}
        {"Remove this scenario" {} {} RemoveScenario}
        {"Rebalance as the hot spot moves" R <r> {Toggle rebalance}}
    }
    View {
        {"Zoom in" + {<plus> <equal> <KP_Add>} {zoom 1.5}}
        {"Zoom out" \u2212 {<minus> <KP_Subtract>} {zoom 0.6667}}
        {Fit F {<f> <Home>} fit}
        -
        {"Before and after" C <c> {Toggle compare}}
        {"Colour by what heat adds" T <t> {Toggle heat}}
        {"Latency view" L <l> {Toggle latency}}
        {"Next scenario" S <s> {NextScenario 1}}
        {"Previous scenario" Shift+S <S> {NextScenario -1}}
        {"Next delay model" M <m> NextModel}
    }
}

oo::define ::thermoclock::view::Viewer {
    method BuildMenus {} {
        menu $window.menu -tearoff 0
        dict for {title entries} $::thermoclock::view::menus {
            set menu [menu $window.menu.[string tolower $title] -tearoff 0]
            $window.menu add cascade -label $title -underline 0 -menu $menu
            foreach entry $entries {
                my AddMenuEntry $menu {*}$entry
            }
        }
        if {[my IsToplevel]} {
            $window configure -menu $window.menu
        }
    }

    method AddMenuEntry {menu label {accelerator ""} {events ""} {action ""}} {
        if {$label eq "-"} {
            $menu add separator
        } elseif {[lindex $action 0] eq "Toggle"} {
            $menu add checkbutton -label $label -accelerator $accelerator \
                -variable [my varname ui]([lindex $action 1]) -command [my Callback Refresh]
        } else {
            $menu add command -label $label -accelerator $accelerator \
                -command [my Callback {*}$action]
            lappend controls $menu [$menu index end] $action
        }
    }

    method BindKeys {widgets} {
        set entries [concat {*}[dict values $::thermoclock::view::menus] {
            {{} {} <Left> {Pan -1 0}}  {{} {} <Right> {Pan 1 0}}
            {{} {} <Down> {Pan 0 -1}}  {{} {} <Up> {Pan 0 1}}
        }]
        foreach widget $widgets {
            foreach entry $entries {
                foreach event [lindex $entry 2] {
                    bind $widget $event [my Callback Key {*}[lindex $entry 3]]
                }
            }
            bind $widget <Escape> [namespace code {my Escape}]
        }
    }

    # The state that a drag began in must stay as it is until the drag ends.
    method Key {args} {
        if {$drag eq "" && [my Can $args]} {
            my {*}$args
        }
    }

    method Escape {} {
        if {$busy} {
            set ui(cancelled) 1
        } else {
            my CancelDrag
        }
    }

    method RefuseIfBusy {} {
        if {$busy} {
            refuse USAGE "the viewer is busy"
        }
    }

    # Changes the session, and shows the change.
    method Do {args} {
        my RefuseIfBusy
        my Note ""
        my Refresh
        $session {*}$args
    }

    # The widget's methods; docs/viewer.md describes them.

    method -help {} {
        set lines [list "$window METHOD ...\n\nA viewer of a tree; `destroy $window` closes it.\n"]
        foreach name [lsort [info class methods [self class]]] {
            lappend lines "  [concat $name [lmap argument [lindex [info class definition [self class] $name] 0] {
                set word [string toupper [lindex $argument 0]]
                expr {$argument eq "args" ? "..." : [llength $argument] > 1 ? "?$word?" : $word}
            }]]"
        }
        join $lines \n
    }
    export -help

    method cget {option} {hull cget $option}
    method configure {args} {hull configure {*}$args}
    method tree {} {[$session tree] copy}
    method undo {} {my Do undo; return}
    method redo {} {my Do redo; return}
    method save {file} {[$session tree] save $file}

    method info {} {
        set info [[$session snapshot tree] info]
        dict for {- map} [dict filter [$session scenario] key source] {
            dict lappend info warnings {*}[dict get [$map info] warnings]
        }
        return $info
    }

    method balance {{scope all}} {
        if {$scope ni {all shown}} {
            refuse VALUE "expected all or shown, got \"$scope\""
        }
        my Balance $scope
    }

    # Returns nothing if it is cancelled.
    method Balance {scope} {
        try {
            set result [my WhileBusy Balancing {$session balance $scope [namespace code {my Progress}]}]
        } trap {THERMOCLOCK CANCELLED} {} {
            return
        }
        my Note "[my Outcome Balanced $result $scope] [join [dict get $result warnings] {; }]"
        return $result
    }

    # An optimizer's `before` and `after` are the worst of only those scenarios that it was given.
    method Outcome {verb result scope} {
        set count [llength [$session scenarios]]
        set change "went from [picoseconds [dict get $result before]] to\
            [picoseconds [dict get $result after]]."
        if {$count <= 1} {
            return "$verb: the skew $change"
        } elseif {$scope eq "all"} {
            return "$verb: the worst skew of $count scenarios $change"
        }
        return "$verb for [shortened [dict get [$session scenario] name] 30] alone: its skew $change\
            The worst of $count scenarios is now [picoseconds [$session worst_skew]]."
    }

    method WhileBusy {doing script} {
        my RefuseIfBusy
        array set ui [list doing $doing cancelled 0 note "" since [clock milliseconds]]
        set busy 1
        try {
            uplevel 1 $script
        } finally {
            set busy 0
            if {$ui(cancelled) eq "closed"} {
                my destroy
                ::thermoclock::view::refuse CANCELLED "the viewer was closed"
            }
            grid remove $window.status.progress
            my Refresh
        }
    }

    # Keeps the window alive during work that is long enough to notice.
    method Progress {stage fraction} {
        if {[clock milliseconds] - $ui(since) > 80} {
            grid $window.status.progress
            array set ui [list status "$ui(doing): $stage. Escape cancels." progress $fraction]
            update
            set ui(since) [clock milliseconds]
        }
        if {$ui(cancelled) != 0} {
            return -code break
        }
    }

    method scenario {{index ""}} {
        if {$index ne ""} {
            set count [llength [$session scenarios]]
            if {![string is integer -strict $index] || $index < 0 || $index >= $count} {
                refuse VALUE "expected the index of one of $count scenarios, got \"$index\""
            }
            my Do show $index
        }
        $session shown
    }

    method model {{model ""}} {
        if {$model ne ""} {
            my Do use_model $model
        }
        $session model
    }

    method compare {{on ""}} {
        if {$on ne ""} {
            if {![string is boolean $on]} {
                refuse VALUE "expected a boolean, got \"$on\""
            }
            set ui(compare) [string is true $on]
            my Refresh
        }
        return $ui(compare)
    }

    method select {{wire ""}} {
        if {$wire ne ""} {
            [$session snapshot tree] segment $wire
            set selected $wire
            set sink ""
            my Refresh
        }
        return $selected
    }

    method path {{name ""}} {
        if {$name ne ""} {
            [$session snapshot tree] path $name
            set sink $name
            my Refresh
        }
        my Stages tree
    }

    method landmarks {} {
        [$session snapshot tree] landmarks
    }

    method colour {{by ""}} {my Choose heat {arrival heat} $by}
    method plot {{kind ""}} {my Choose latency {layout latency} $kind}

    # A check mark, as one of two words.
    method Choose {name words word} {
        if {$word ne ""} {
            if {$word ni $words} {
                refuse VALUE "expected [join $words { or }], got \"$word\""
            }
            set ui($name) [lsearch -exact $words $word]
            my Refresh
        }
        lindex $words $ui($name)
    }

    method fit {} {
        set view ""
        my Refresh
        return
    }

    method zoom {factor {about ""}} {
        if {![string is double -strict $factor] || !($factor > 0)} {
            refuse VALUE "expected a zoom factor above 0, got \"$factor\""
        }
        if {$about ne ""} {
            check_point $about
        }
        lassign [my View] x0 y0 x1 y1
        lassign [concat $about [expr {($x0 + $x1) / 2}] [expr {($y0 + $y1) / 2}]] x y
        lassign [dict get [my info] extent] left bottom right top
        set across [expr {max($x1 - $x0, $y1 - $y0)}]
        set widest [expr {8 * max($right - $left, $top - $bottom)}]
        # The view stays between 1 um and `widest` across.
        set factor [expr {max(min($factor, $across), $across / $widest)}]
        my Look [lmap edge [list $x0 $y0 $x1 $y1] fixed [list $x $y $x $y] {
            expr {$fixed + ($edge - $fixed) / double($factor)}
        }]
    }

    # The pixel of the picture at which a point of the die is drawn.
    method pixel {x y} {
        check_point [list $x $y]
        my Redraw
        [dict get $panes tree] to_pixel $x $y
    }

    method open {file} {
        my RefuseIfBusy
        set dropped [my Do replace_tree [clock_tree load $file]]
        my SelectDefault
        my fit
        if {[llength $dropped] > 0} {
            my Note "The tree is off these maps, which were closed: [join $dropped {, }]."
        }
    }

    method add_map {file args} {
        my RefuseIfBusy
        my Do add_scenario [thermal_map read $file {*}$args] [file tail $file]
        return
    }

    method export {file} {
        [$session snapshot tree] export $file {*}[[dict get $panes tree] size] {*}[my Framing tree]
    }

    # What only menus and keys ask for.

    # Shows a box, slid back if need be so that its centre stays over the die.
    method Look {box} {
        lassign $box x0 y0 x1 y1
        lassign [dict get [my info] extent] left bottom right top
        set dx [expr {max(0, $left - ($x0 + $x1) / 2) + min(0, $right - ($x0 + $x1) / 2)}]
        set dy [expr {max(0, $bottom - ($y0 + $y1) / 2) + min(0, $top - ($y0 + $y1) / 2)}]
        set view [shifted $box $dx $dy]
        my Refresh
        return
    }

    method Pan {rightward upward} {
        lassign [my View] x0 y0 x1 y1
        set step [expr {min($x1 - $x0, $y1 - $y0) / 8}]
        my Look [shifted [my View] [expr {$rightward * $step}] [expr {$upward * $step}]]
    }

    method Toggle {name} {
        set ui($name) [expr {!$ui($name)}]
        my Refresh
    }

    method NextScenario {step} {
        my scenario [expr {([$session shown] + $step) % [llength [$session scenarios]]}]
    }

    method NextModel {} {
        set models [$session models]
        my model [lindex $models [expr {([lsearch $models [$session model]] + 1) % [llength $models]}]]
    }

    method RemoveScenario {} {
        my Do remove_scenario
    }

    method AddHotSpot {} {
        set info [my info]
        set base [lindex [concat [dict get $info temperatures] 25] 0]
        my Do add_scenario \
            [hot_spot_map [dict get $info extent] [dict get $info bounds] $base] "Hot spot"
    }

    method Close {} {
        destroy $window
    }

    # Asks for a file, and gives it to a method. The viewer may be closed meanwhile.
    method Ask {dialog method args} {
        set self [self]
        set file [$dialog -parent $window {*}$args]
        if {$file ne "" && [info object isa object $self]} {
            my {*}$method $file
            if {$dialog eq "tk_getSaveFile"} {
                my Note "Wrote $file"
            }
        }
    }

    method AskOpen {} {my Ask tk_getOpenFile open -title "Open a saved tree"}
    method AskMap {} {my Ask tk_getOpenFile AddMapOverDie -title "Add a temperature map"}
    method AskSave {} {my Ask tk_getSaveFile save -title "Save the tree" -defaultextension .tree}

    method AskExport {} {
        my Ask tk_getSaveFile export -title "Export the picture" -defaultextension .svg \
            -filetypes {{"SVG picture" .svg}}
    }

    method AddBlocks {file floorplan} {
        my add_map $file -floorplan $floorplan
    }

    # A dialog has no -die to give, so a map that holds no size takes the one on show.
    method AddMapOverDie {file} {
        try {
            my add_map $file
        } trap {THERMOCLOCK OFFMAP} {message options} {
            return -options $options $message
        } trap THERMOCLOCK {message options} {
            if {[string match "*need their -floorplan*" $message]} {
                return [my Ask tk_getOpenFile [list AddBlocks $file] -title "The blocks' floorplan"]
            } elseif {![string match *-die* $message]} {
                return -options $options $message
            }
            set die [dict get [my info] extent]
            my add_map $file -die $die
            my Note "[file tail $file] does not give its size, so it was laid over {$die} \u00b5m."
        }
    }
}

proc ::thermoclock::view::check_point {point} {
    if {![string is list $point] || [llength $point] != 2 || ![string is double -strict [lindex $point 0]]
        || ![string is double -strict [lindex $point 1]]} {
        refuse VALUE "expected a point {X Y}, got \"$point\""
    }
}

proc ::thermoclock::view::shifted {box dx dy} {
    lmap edge $box step [list $dx $dy $dx $dy] {expr {$edge + $step}}
}

# A die at `base` C, with a hill of 40 C off the centre of a `tree` box, which may fill little of it.
proc ::thermoclock::view::hot_spot_map {die tree base} {
    lassign [lmap low [lrange $die 0 1] high [lrange $die 2 3] from [lrange $tree 0 1] to [lrange $tree 2 3] {
        expr {round(64 * (0.3 * $from + 0.7 * $to - $low) / ($high - $low))}
    }] top_column top_row
    for {set row 0} {$row < 64} {incr row} {
        set line {}
        for {set column 0} {$column < 64} {incr column} {
            set distance [expr {hypot($column - $top_column, $row - $top_row)}]
            lappend line [expr {$base + 40 * exp(-0.5 * ($distance / 8) ** 2)}]
        }
        lappend rows $line
    }
    thermal_map grid -die $die -rows $rows
}
