# Runs the command line as a program, for its suites.

set program [list [info nameofexecutable] $env(THERMOCLOCK_BUILD)/thermoclock]

# Returns the exit status, and leaves the two outputs in $out and $err.
proc thermoclock {args} {
    set status 0
    try {
        exec {*}$::program {*}$args >[scratch cli.out] 2>[scratch cli.err]
    } trap CHILDSTATUS {- options} {
        set status [lindex [dict get $options -errorcode] 2]
    }
    set ::out [read_file [scratch cli.out]]
    set ::err [read_file [scratch cli.err]]
    return $status
}

# The number under a key at the top of the JSON.
proc field {key} {
    regexp -line "^  \"$key\": (\[^,\]*),?$" $::out -> value
    return $value
}
