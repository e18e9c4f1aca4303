# What the benchmarks share. Each NAME.bench sources this, and prints ratios measured in one run.
package require thermoclock

set top [file dirname [file dirname [file dirname [file normalize [info script]]]]]
set shared [file join [file dirname $top] shared]
set scratch [file join $env(THERMOCLOCK_BUILD) scratch]
file mkdir $scratch

# The least wall time, in seconds, of some runs of a script.
proc seconds {script {runs 3}} {
    set least Inf
    for {set run 0} {$run < $runs} {incr run} {
        set least [expr {min($least, [lindex [uplevel 1 [list time $script]] 0] * 1e-6)}]
    }
    return $least
}

# The processor time, in seconds, of this process and of those that it has waited for.
proc processor_time {} {
    set channel [open /proc/self/stat]
    set ticks [lrange [regsub {^.*\)} [read $channel] ""] 11 14]
    close $channel
    expr {[tcl::mathop::+ {*}$ticks] / 100.0}
}

# The mean processor time of some runs of a script, which other work on the machine hardly changes.
proc processor_seconds {script runs} {
    set start [processor_time]
    uplevel 1 [list time $script $runs]
    expr {([processor_time] - $start) / $runs}
}

# The most memory that this process has held, in bytes.
proc peak_bytes {} {
    set channel [open /proc/self/status]
    regexp {VmHWM:\s*(\d+)} [read $channel] -> kilobytes
    close $channel
    expr {1024 * $kilobytes}
}

# Runs a script in a new process that has sourced this file, and returns what it prints.
proc in_new_process {script} {
    exec [info nameofexecutable] << "[list source $::top/tests/bench/support.tcl]
        if {\[catch [list $script] message\]} {puts stderr \$message; exit 1}"
}

proc figure {what value {target ""}} {
    puts [format "  %-62s %14s%s" $what $value [expr {$target eq "" ? "" : "   (target $target)"}]]
}
