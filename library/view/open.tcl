# The viewer's entry: loads Tk and the rest of the viewer, and makes the window.

namespace eval ::thermoclock::view {
    namespace path {::thermoclock ::thermoclock::internal}

    foreach script {theme session design_session pane chart panel findings viewer actions eco_actions
                    gestures} {
        require view/$script
    }
    unset script
}

proc ::thermoclock::view::refuse {kind message} {
    return -code error -errorcode [list THERMOCLOCK $kind] $message
}

proc ::thermoclock::view::load_tk {} {
    if {[package provide Tk] eq ""} {
        # Tk would take options such as -help and -name out of the host's arguments.
        set hidden [info exists ::argv]
        if {$hidden} {
            set arguments $::argv
            unset ::argv
        }
        try {
            package require Tk 8.6-
        } on error message {
            refuse USAGE "the viewer needs Tk and a display (\$tree write svg needs neither): $message"
        } finally {
            if {$hidden} {
                set ::argv $arguments
            }
        }
        wm withdraw .
        if {[info exists ::tcl_interactive] && !$::tcl_interactive && [info script] ne ""} {
            end_with_last_window 0
        }
    }
    if {[namespace which ::winfo] eq "" || [catch {winfo exists .}]} {
        refuse USAGE "Tk's main window has been destroyed, so no other can be made"
    }
}

# Once Tk is loaded, a tclsh that has run its script waits for the main window, which is hidden.
# The script has ended when a timer finds no command running beneath it, and so is at `depth` 1.
proc ::thermoclock::view::end_with_last_window {depth} {
    if {[catch {winfo children .} windows]} {
        return
    }
    set open [lmap window [list . {*}$windows] {
        expr {[winfo toplevel $window] eq $window && [wm state $window] ne "withdrawn" ? 1 : [continue]}
    }]
    if {$depth == 1 && [llength $open] == 0} {
        destroy .
    } else {
        after 200 {::thermoclock::view::end_with_last_window [info frame]}
    }
}

proc ::thermoclock::view::free_window_name {} {
    for {set serial 1} {[winfo exists .clock_view$serial]} {incr serial} {}
    return .clock_view$serial
}

# Takes over `subject`, a tree or a design, and `temperatures`. generic/tcl/view/view_command.c
# makes the settings.
proc ::thermoclock::view::open_viewer {subject temperatures settings} {
    set session [Session new $subject $temperatures $settings]
    try {
        if {[dict exists $settings net]} {
            $session open_design [dict get $settings net] [dict get $settings eco]
        }
        $session snapshot tree
        load_tk
        set window [dict get $settings window]
        if {$window eq ""} {
            adopt_theme
            set window [toplevel [free_window_name] -class ClockView -background [colour panel]]
            wm title $window [dict get $settings title]
        } elseif {[catch {ttk::frame $window -class ClockView} message]} {
            refuse VALUE "-window: $message"
        }
    } on error {message options} {
        $session destroy
        return -options $options $message
    }
    Viewer new $window $session
    return $window
}
