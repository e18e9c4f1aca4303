# The files that the command line writes: checked before the work, and written after it.

proc ::thermoclock::cli::writers_of {class} {
    dict get [describe] $class subcommands write subcommands
}

# An extracted tree has no netlist of its own to write.
proc ::thermoclock::cli::formats_of {job} {
    switch $job {
        repair - cts {dict keys [writers_of {$eco}]}
        extract {dict keys [dict remove [writers_of {$tree}] def verilog]}
        default {dict keys [writers_of {$tree}]}
    }
}

# Each format and file of --write.
proc ::thermoclock::cli::write_requests {} {
    concat {*}[lmap request [own -write] {
        if {![regexp {^(\w+):(.+)$} $request -> format file]} {
            refuse "--write: expected FORMAT:FILE, got \"$request\""
        }
        list $format $file
    }]
}

proc ::thermoclock::cli::check_choice {flag what word choices} {
    if {$word ni $choices} {
        refuse "$flag: unknown $what \"$word\": must be [join $choices {, }]"
    }
}

proc ::thermoclock::cli::check_writable {flag file} {
    set folder [file dirname $file]
    if {[file isdirectory $file]} {
        set reason "it is a folder"
    } elseif {![file isdirectory $folder]} {
        set reason "there is no folder \"$folder\""
    } elseif {![file writable $file] && ![file writable $folder]} {
        set reason "permission denied"
    } else {
        return
    }
    return -code error -errorcode {THERMOCLOCK FILE} "$flag: cannot write \"$file\": $reason"
}

# A slip in what is to be written is refused before the work, which may be long.
proc ::thermoclock::cli::check_outputs {job} {
    foreach {format file} [write_requests] {
        check_choice --write format $format [formats_of $job]
        check_writable --write $file
        if {$format eq "tcl"} {
            check_host
        }
    }
    foreach {group option} {own -output solve -grid_file} {
        if {[value_of $group $option] ne ""} {
            check_writable [flag_for $option] [value_of $group $option]
        }
    }
    if {[own -map_format] ne ""} {
        check_choice --map-format format [own -map_format] [dict keys [writers_of {$map}]]
    }
}

proc ::thermoclock::cli::check_host {} {
    set hosts [split [dict get [description tcl] options -host form] |]
    if {[value_of tcl -host] eq ""} {
        refuse "--write tcl:FILE needs --host: one of [join $hosts {, }]"
    }
    check_choice --host tool [value_of tcl -host] $hosts
}

# Those of some options that a command has.
proc ::thermoclock::cli::accepted_by {command options} {
    dict filter $options key {*}[dict keys [dict get $command options]]
}

# Writes with those of the options that the format takes. The file may be a pipe that its reader closes.
proc ::thermoclock::cli::write_with {class object format file options} {
    set options [accepted_by [dict get [writers_of $class] $format] $options]
    try {
        without_warnings $format [invoke $format $object write $format $file {*}$options]
    } trap {THERMOCLOCK FILE} {message details} {
        if {![string match -nocase "*broken pipe" $message]} {
            return -options $details $message
        }
    }
}

# The design of an extracted tree writes the formats that it has: its heated parasitics and derates.
proc ::thermoclock::cli::write_tree {tree design timing} {
    if {[own -output] ne ""} {
        $tree save [own -output]
    }
    set netlist [dict merge [given_to def] [given_to spef] [given_to sdc]]
    if {$design ne ""} {
        dict set netlist -design $design
    }
    foreach {format file} [write_requests] {
        if {[given_to extract] ne "" && [dict exists [writers_of {$design}] $format]} {
            write_with {$design} $design $format $file \
                [dict merge $timing [given_to extract] [given_to derates]]
        } else {
            write_with {$tree} $tree $format $file [dict merge $timing $netlist [given_to $format]]
        }
    }
}

proc ::thermoclock::cli::write_eco {eco} {
    if {[own -write] eq ""} {
        note own {"the ECO was not saved: give --write"}
    }
    foreach {format file} [write_requests] {
        write_with {$eco} $eco $format $file [given_to tcl]
    }
}
