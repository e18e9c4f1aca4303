# A viewer in a real window, on an X server of its own, worked by generated events.

unset -nocomplain env(DISPLAY)

# Tk and Xlib keep memory to the end, which the leak checker would report.
testConstraint display [expr {[testConstraint unsanitized] && [llength [auto_execok Xvfb]] > 0
                              && [llength [package versions Tk]] > 0}]

proc start_display {} {
    if {[testConstraint display]} {
        set server [open "|Xvfb -displayfd 1 -screen 0 1400x900x24 -nolisten tcp -terminate 2>/dev/null"]
        set ::env(DISPLAY) :[gets $server]
    }
}

proc objects {} {
    lsort [info commands ::thermoclock::*\[0-9\]]
}

# Opens a viewer as $w, with dialogs that answer $answer and are logged in $dialogs.
proc open_viewer {args} {
    set ::w [clock_view {*}$args]
    set ::canvas $::w.body.tree
    set ::dialogs {}
    foreach dialog {tk_messageBox tk_getOpenFile tk_getSaveFile} {
        proc ::$dialog {args} {lappend ::dialogs $args; return $::answer}
    }
    proc ::bgerror {message} {puts stderr "background error: $::errorInfo"} ;# fails the suite
    wm geometry $::w 860x660
    update
    focus -force $::canvas
    update
}
set answer ok

# Runs `thermoclock view`, and returns what a script prints in place of waiting on the viewer, $w.
proc view_from_shell {script args} {
    exec [info nameofexecutable] [write_file view.tcl "package require Tk
        rename tkwait {}
        [list proc tkwait {- w} $script]
        [list load $::library Thermoclock]
        thermoclock::internal::require cli/main
        exit \[thermoclock::cli::main \$argv\]"] view {*}$args
}

# Sends a mouse event at a point of the die.
proc mouse {event x y} {
    lassign [$::w pixel $x $y] x y
    event generate $::canvas $event -x [expr {round($x)}] -y [expr {round($y)}]
    update
}

proc drag {from to} {
    mouse <ButtonPress-1> {*}$from
    mouse <B1-Motion> {*}$to
}

# With no window manager, focus follows the pointer unless it is forced.
proc press {args} {
    foreach key $args {
        focus -force $::canvas
        event generate $::canvas <$key>
        update
    }
}

proc choose {menu label} {
    $::w.menu.$menu invoke $label*
    update
}

proc skew {} {dict get [$::w info] skew}
proc status {} {$::w.status.readout cget -text}

proc texts {canvas} {
    join [lmap item [$canvas find all] {
        if {[$canvas type $item] eq "text"} {$canvas itemcget $item -text} else continue
    }] |
}

proc colour_at {x y} {
    [$::canvas itemcget 1 -image] get {*}[lmap value [$::w pixel $x $y] {expr {round($value)}}]
}

proc pixels_per_mm {} {
    expr {[lindex [$::w pixel 1000 0] 0] - [lindex [$::w pixel 0 0] 0]}
}
