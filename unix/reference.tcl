# Prints the reference manual, from the tables that parse the commands' options.
#   usage: reference.tcl LIBRARY markdown|man|program
# The first two are docs/commands.md and thermoclock(n); the third is thermoclock(1).

lassign $argv library form
load $library Thermoclock
namespace path ::thermoclock::internal
require help

# Each markup has the same procedures: title, heading, synopsis, paragraph and table.

namespace eval markdown {
    proc text {text} {
        regsub -all {[\\|<*`\[$]|\m_} $text {\\&}
    }
    proc title {name section summary} {
        puts "# Command reference\n\n<!-- Written by `make reference` from the commands' tables. -->"
    }
    proc heading {level text} {
        puts "\n[string repeat # [incr level]] [text $text]"
    }
    proc synopsis {words} {
        puts "\n    [::thermoclock::internal::fill $words 92 {        }]"
    }
    proc paragraph {text} {
        puts \n[::thermoclock::internal::fill [split [text $text]] 120 ""]
    }
    proc table {what entries} {
        puts "\n| $what | meaning |\n| --- | --- |"
        foreach {term meaning} $entries {
            puts "| `[string map {| \\|} $term]` | [text $meaning] |"
        }
    }
}

namespace eval man {
    proc text {text} {
        string cat \\& [string map {\\ \\e - \\- ' \\(aq ` \\(ga ^ \\(ha ~ \\(ti \" \\(dq} $text]
    }
    proc title {name section summary} {
        puts ".TH $name $section \"\" \"$name [package present thermoclock]\"\n.nh\n.ad l"
        puts ".SH NAME\n$name \\- $summary"
    }
    proc heading {level text} {
        puts ".[expr {$level == 1 ? "SH" : "SS"}] \"[text $text]\""
    }
    proc synopsis {words} {
        puts ".PP\n\\fB[join [lmap word $words {text $word}]]\\fR"
    }
    proc paragraph {text} {
        puts .PP\n[text $text]
    }
    proc table {what entries} {
        foreach {term meaning} $entries {
            puts ".TP\n\\fB[text $term]\\fR\n[text $meaning]"
        }
    }
}

proc write_command {words command} {
    heading [expr {min([llength $words], 2)}] [join $words]
    paragraph [dict get $command summary]
    if {[dict size [dict get $command subcommands]] == 0} {
        synopsis [usage $words $command]
    }
    if {[dict size [dict get $command options]] > 0} {
        table argument [option_entries $command]
    }
    if {[dict get $command returns] ne ""} {
        paragraph "Returns [dict get $command returns]."
    }
    if {[dict size [dict get $command keys]] > 0} {
        table key [key_entries $command]
    }
    dict for {name subcommand} [dict get $command subcommands] {
        write_command [list {*}$words $name] $subcommand
    }
}

proc write_package {} {
    title thermoclock n "Tcl commands for clock skew from on-chip heat"
    heading 1 Description
    synopsis {package require thermoclock}
    paragraph "The commands live in ::thermoclock, and are also imported globally where their names\
        are free. Each answers -help. An error's code is {THERMOCLOCK KIND}. Words between question\
        marks may be left out. Units are um, C, ohm, fF, pH, ps, mA, MHz, V and W. A number outside\
        its option's usual range, other than 0, may be in the wrong unit: it gives a warning, or an\
        error if it is impossible. The range of a box is that of its longer side."
    table form {
        BOX {{x0 y0 x1 y1}}
        PATH {{x y x y ...}}
        LAYER {a dict from wire_layer}
        TEMP {a number, a map, or along one segment a profile: {linear T0 T1},\
            {exponential T0 T1}, {gaussian PEAK CENTRE SIGMA ?BASE?} or {samples {x T x T ...}}}
    }
    heading 1 Contents
    set all [describe]
    table command [concat {*}[lmap {name command} $all {list $name [dict get $command summary]}]]
    dict for {name command} $all {
        write_command [list $name] $command
    }
}

proc write_program {} {
    require cli/main
    title thermoclock 1 "measure and remove clock skew from on-chip heat"
    heading 1 SYNOPSIS
    synopsis {thermoclock COMMAND [ARGUMENT...] [--OPTION VALUE...]}
    heading 1 DESCRIPTION
    foreach text $::thermoclock::cli::conventions {
        paragraph $text
    }
    heading 1 COMMANDS
    dict for {name job} $::thermoclock::cli::jobs {
        heading 2 $name
        synopsis [::thermoclock::cli::synopsis $name]
        paragraph [dict get $job summary]
        table option [concat {*}[dict values [::thermoclock::cli::option_entries $name]]]
    }
    heading 1 "SEE ALSO"
    paragraph thermoclock(n)
}

namespace path [list [expr {$form eq "markdown" ? "markdown" : "man"}] {*}[namespace path]]
if {$form eq "program"} {
    write_program
} else {
    write_package
}
