# The package's errors and warnings name options. On the command line they must name flags.

namespace eval ::thermoclock::cli {
    # Where the command line has another way to say a thing.
    variable phrases {
        "to chip_design read as -layers" "as -layers"
        "of the same -name" "of the same name"
        "entries that `\$eco changes` may have" "changes that the ECO may have"
        "-net and -eco are for" "-net is for"
        "a buffer has no -name" "a buffer has no name="
        " for these -scenarios" " for these temperatures"
        " -design's " " the design's "
        " -design" " -def"
        "-scenarios: " "TEMP: "
    }
}

# Options become the flags of `group`, and then any flags that have no prefix, since a job may miss
# an option of its layer.
proc ::thermoclock::cli::in_flags {flags group text} {
    variable phrases
    set text [string range [string map $phrases " $text"] 1 end]
    foreach own {1 0} {
        dict for {flag facts} $flags {
            lassign $facts owner option
            if {$own ? $owner eq $group : $flag eq [flag_for $option]} {
                set text [with_flag $text $option $flag]
            }
        }
    }
    return $text
}

proc ::thermoclock::cli::with_flag {text option flag} {
    regsub -all -- "(^|\[ (\])$option\\M" $text \\1$flag
}

# A message may also name an option of the job that made a saved tree, which this job lacks.
proc ::thermoclock::cli::reworded {group message} {
    variable flags
    regsub {^-workloads: workload \d+: } $message {} message ;# one of several --envelope-power
    set message [in_flags $flags $group $message]
    foreach {- option} [regexp -all -inline {(?:^|[ (])(-[a-z]\w+)} $message] {
        set flag [flag_for $option]
        foreach job {synthesize extract} {
            if {[dict exists [flags_of $job] $flag]} {
                set message [with_flag $message $option "$flag (of thermoclock $job)"]
            }
        }
    }
    return $message
}

# Keeps the warnings of a group's command, each once, for the end of the job.
proc ::thermoclock::cli::note {group messages} {
    variable warnings
    foreach message $messages {
        set message [reworded $group $message]
        if {$message ni $warnings} {
            lappend warnings $message
        }
    }
}

# Notes those of a result, and returns the rest of it.
proc ::thermoclock::cli::without_warnings {group result} {
    if {[dict exists $result warnings]} {
        note $group [dict get $result warnings]
    }
    dict remove $result warnings
}
