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

# The same over as many runs as fill `span` seconds, since the kernel counts in hundredths.
proc processor_seconds_each {script {span 1}} {
    set start [processor_time]
    for {set runs 0} {[set spent [expr {[processor_time] - $start}]] < $span} {incr runs $batch} {
        set batch [expr {1 + $runs / 4}]
        uplevel 1 [list time $script $batch]
    }
    expr {$spent / $runs}
}

# The processor time of `ngspice -b` on a deck, less that on a deck of one resistor: its start-up.
# The two take turns, so that a busy moment of the machine falls on both.
proc ngspice_seconds {deck} {
    set empty $::scratch/empty.cir
    set channel [open $empty w]
    puts $channel "empty\nV1 in 0 1\nR1 in 0 1\n.options noinit\n.op\n.end"
    close $channel
    set rounds [lmap - {1 2 3 4 5} {
        tcl::mathop::- {*}[lmap file [list $deck $empty] {processor_seconds_each {exec ngspice -b $file 2>@1} 0.5}]
    }]
    file delete $empty
    lindex [lsort -real $rounds] 2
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
