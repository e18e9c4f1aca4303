# The text that answers -help, written from a command's declaration (generic/tcl/binding/describe.c).

namespace eval ::thermoclock::internal {}

proc ::thermoclock::internal::option_term {name option} {
    expr {[string match -* $name] ? "$name [dict get $option form]" : $name}
}

# The words of a call, with the options that may be left out between question marks.
proc ::thermoclock::internal::usage {words command} {
    dict for {name option} [dict get $command options] {
        set word [option_term $name $option]
        lappend words [expr {[dict get $option required] ? $word : "?$word?"}]
    }
    if {[dict size [dict get $command subcommands]]} {
        lappend words [join [dict keys [dict get $command subcommands]] |] ...
    }
    return $words
}

# Fills lines of at most `width` characters, and starts each after the first with `indent`.
proc ::thermoclock::internal::fill {words width indent} {
    set lines {}
    set line ""
    foreach word $words {
        if {$line ne "" && [string length "$line $word"] > $width} {
            lappend lines $line
            set line ""
        }
        append line [expr {$line eq "" ? "" : " "}] $word
    }
    join [lappend lines $line] \n$indent
}

# Terms on the left and their meanings, filled, on the right.
proc ::thermoclock::internal::glossary {entries} {
    set width [tcl::mathfunc::max 0 {*}[lmap {term -} $entries {string length $term}]]
    set width [expr {min($width, 32)}]
    set indent [string repeat " " [expr {$width + 4}]]
    join [lmap {term meaning} $entries {
        set gap [expr {[string length $term] > $width ? "\n$indent" : "  "}]
        format "  %-*s%s%s" $width $term $gap [fill [split $meaning] [expr {96 - $width}] $indent]
    }] \n
}

proc ::thermoclock::internal::option_meaning {option} {
    dict with option {}
    set remarks {}
    if {$default ne ""} {
        lappend remarks "default $default"
    }
    if {$usual ne ""} {
        lappend remarks "usually $usual"
    }
    expr {[llength $remarks] ? "$help ([join $remarks {; }])" : $help}
}

proc ::thermoclock::internal::option_entries {command} {
    concat {*}[lmap {name option} [dict get $command options] {
        list [option_term $name $option] [option_meaning $option]
    }]
}

proc ::thermoclock::internal::key_entries {command} {
    concat {*}[lmap {name key} [dict get $command keys] {
        dict with key {}
        list [expr {$unit eq "" ? $name : "$name ($unit)"}] $help
    }]
}

proc ::thermoclock::internal::help {words command} {
    set entries [option_entries $command]
    dict for {name subcommand} [dict get $command subcommands] {
        lappend entries $name [dict get $subcommand summary]
    }
    set parts [list [fill [usage $words $command] 96 "    "] \
                   [fill [split [dict get $command summary]] 100 ""] [glossary $entries]]
    if {[dict get $command returns] ne ""} {
        lappend parts [fill [split "Returns [dict get $command returns]."] 100 ""] \
            [glossary [key_entries $command]]
    }
    join [lsearch -all -inline -not -exact $parts ""] \n\n
}
