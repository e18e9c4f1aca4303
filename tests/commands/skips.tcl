# Why tests are skipped, and which skips fail a run that has THERMOCLOCK_NO_SKIPS set.

namespace eval skips {
    # What the tests of each constraint need.
    variable needs {
        openroad    "OpenROAD, named by THERMOCLOCK_OPENROAD"
        opensta     "OpenSTA 3, named by THERMOCLOCK_OPENSTA"
        shared      "the benchmark data in ../shared"
        unsanitized "a build without the sanitizers"
        display     "Tk and Xvfb (packages tk8.6 and xvfb), and a build without the sanitizers"
        sta         "OpenSTA 2.0.17 (package opensta), and paths without spaces"
        ngspice     "ngspice"
        klayout     "KLayout"
        python      "python3"
        xmllint     "xmllint (package libxml2-utils)"
        groff       "groff (package groff-base)"
        binutils    "nm (package binutils)"
        terminal    "script (package bsdutils)"
    }
    variable not_in_debian {openroad opensta}
    variable not_sanitized {unsanitized display}
}

proc skips::sanitized {} {
    set channel [open $::env(THERMOCLOCK_BUILD)/Makefile]
    try {regexp -line {^SANITIZER_FLAGS = \S} [read $channel]} finally {close $channel}
}

proc skips::is_excused {constraint} {
    variable not_in_debian
    variable not_sanitized
    expr {$constraint in $not_in_debian || ($constraint in $not_sanitized && [sanitized])}
}

# Prints how many tests each constraint held back, and returns whether the run may pass.
proc skips::report {counts} {
    variable needs
    set strict [info exists ::env(THERMOCLOCK_NO_SKIPS)]
    set passes 1
    foreach {constraint count} [lsort -stride 2 [dict remove $counts userSpecifiedSkip userSpecifiedNonMatch]] {
        set need [expr {[dict exists $needs $constraint] ? [dict get $needs $constraint] : $constraint}]
        puts "Skipped $count, for want of $need."
        if {$strict && ![is_excused $constraint]} {
            puts "    FAILED: THERMOCLOCK_NO_SKIPS does not allow that."
            set passes 0
        }
    }
    return $passes
}
