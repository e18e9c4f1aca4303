# Runs each suite of this folder in a process of its own, and fails if any test does.
package require tcltest 2.5

set here [file dirname [file normalize [info script]]]
source $here/skips.tcl

# The suites run in a folder of their own, since peers leave logs and histories where they start.
set env(THERMOCLOCK_BUILD) [file normalize $env(THERMOCLOCK_BUILD)]
set env(TCLLIBPATH) [list $env(THERMOCLOCK_BUILD)]
set scratch [file join $env(THERMOCLOCK_BUILD) scratch [pid]]
file mkdir $scratch
tcltest::configure -testdir $here -tmpdir $scratch {*}$argv
tcltest::workingDirectory $scratch

# Tcltest forgets the counts once it has printed them.
proc tcltest::cleanupTestsHook {} {
    set ::skipped [array get ::tcltest::skippedBecause]
}

set failed [tcltest::runAllTests]
cd $here
if {$failed} {
    puts "The tests' files are kept in $scratch."
} else {
    file delete -force $scratch
}
exit [expr {![skips::report $skipped] || $failed}]
