# What the suites share. Each begins by sourcing this file and ends with cleanupTests.
package require tcltest 2.5
namespace import tcltest::*
# A suite that is run alone would otherwise write its files in the current folder.
configure -tmpdir [file join $env(THERMOCLOCK_BUILD) scratch] {*}$argv
package require thermoclock

set top [file dirname [file dirname [file dirname [file normalize [info script]]]]]
set shared [file join [file dirname $top] shared]
set library [file join $env(THERMOCLOCK_BUILD) libthermoclock.so]

# Tests that need what is absent are skipped. Give each new constraint its reason in skips.tcl.
source [file dirname [info script]]/skips.tcl
testConstraint shared [file isdirectory $shared/data]
# A program built without the sanitizers cannot load a library built with them.
testConstraint unsanitized [expr {![skips::sanitized]}]
foreach program {ngspice sta klayout} {
    testConstraint $program [llength [auto_execok $program]]
}
# `sta` is Debian's OpenSTA 2.0.17. Debian has neither OpenSTA 3 nor OpenROAD, so variables name them.
set peer(sta) sta
foreach {name variable} {opensta THERMOCLOCK_OPENSTA openroad THERMOCLOCK_OPENROAD} {
    set peer($name) [lindex [array get env $variable] 1]
    testConstraint $name [file executable $peer($name)]
}
# OpenSTA 2.0.17 cannot run a script whose path has a space in it.
if {[regexp {\s} $top[temporaryDirectory]]} {
    testConstraint sta 0
}

# The runner deletes the scratch folder, so tcltest need not list what is in it.
proc tcltest::cleanupTestsHook {} {
    variable filesExisted [glob -nocomplain -tails -directory [temporaryDirectory] *]
}

# Raises an error unless `actual` is within `tolerance` of `expected`.
proc near {actual expected tolerance {what value}} {
    if {!(abs($actual - $expected) <= $tolerance)} {
        error "$what is $actual, not within $tolerance of $expected"
    }
}

# Raises an error unless the expression holds in the caller's scope.
proc holds {condition} {
    if {![uplevel 1 [list expr $condition]]} {
        error "does not hold: $condition, which is [uplevel 1 [list subst $condition]]"
    }
}

# The kind and message of the error that a script raises, as "KIND: message".
proc refusal {script} {
    try {
        uplevel 1 $script
    } trap THERMOCLOCK {message options} {
        return "[lindex [dict get $options -errorcode] 1]: $message"
    }
    error "no error from: $script"
}

# Runs the suite that calls this in tests/host.c instead, unless it is there already.
proc move_to_host {} {
    if {[namespace which live_allocations] eq ""} {
        exit [catch {exec $::env(THERMOCLOCK_BUILD)/tests/host $::argv0 {*}$::argv >@ stdout 2>@ stderr}]
    }
}

proc scratch {name} {
    file join [temporaryDirectory] $name
}

proc read_file {path} {
    set channel [open $path]
    fconfigure $channel -encoding utf-8
    try {read $channel} finally {close $channel}
}

# Writes bytes to a scratch file, and returns its path.
proc write_file {name bytes} {
    set channel [open [scratch $name] wb]
    try {puts -nonewline $channel $bytes} finally {close $channel}
    scratch $name
}

# The rows of a table of ../shared/reference, as dicts.
proc reference_rows {name} {
    set lines [lsearch -all -inline -regexp [split [read_file $::shared/reference/$name] \n] {^[^#]}]
    set header [split [lindex $lines 0] \t]
    lmap line [lrange $lines 1 end] {
        concat {*}[lmap key $header value [split $line \t] {list $key $value}]
    }
}

# Seeded, so that a property test repeats: call `expr {srand(N)}` first.
proc random_between {low high} {
    expr {$low + ($high - $low) * rand()}
}
