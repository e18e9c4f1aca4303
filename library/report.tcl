# The text of clock_report, from the facts that generic/tcl/timing_commands.c gathers.

namespace eval ::thermoclock::internal {}

# `format` for numbers, with a decimal point whatever locale the host has set.
proc ::thermoclock::internal::decimal {form args} {
    string map {, .} [format $form {*}$args]
}

# Lines up rows under their headings. `columns` holds a heading and an alignment (- or +) for each.
proc ::thermoclock::internal::columns {columns rows} {
    set rows [linsert $rows 0 [dict keys $columns]]
    set index -1
    set layout [lmap alignment [dict values $columns] {
        incr index
        set width [lindex [lsort -integer [lmap row $rows {string length [lindex $row $index]}]] end]
        string cat % [string trim $alignment +] $width s
    }]
    join [lmap row $rows {string trimright [format "  [join $layout {   }]" {*}$row]}] \n
}

proc ::thermoclock::internal::describe_range {range} {
    lassign $range low high
    if {$low eq ""} {
        return "at tref"
    }
    expr {$low == $high ? [decimal "%g C" $low] : [decimal "%.1f to %.1f C" $low $high]}
}

proc ::thermoclock::internal::skew_table {rows} {
    set columns {die - "skew (ps)" + "latency (ps)" + earliest - latest -}
    set shares {}
    if {[dict exists [lindex $rows 0] thermal_skew]} {
        lappend columns "heat in wires (ps)" + "in gates (ps)" +
        set shares {wire_share gate_share}
    }
    columns $columns [lmap row $rows {
        list [describe_range [dict get $row range]] \
            {*}[lmap key {skew latency} {decimal %.3f [dict get $row $key]}] \
            [dict get $row earliest_sink] [dict get $row latest_sink] \
            {*}[lmap key $shares {decimal %.3f [dict get $row $key]}]
    }]
}

# The blocks that matter most to the worst case of an envelope, from clock_skew's result.
proc ::thermoclock::internal::block_table {result} {
    set columns {block - "worst power (W)" + "share of the skew (ps)" + "slope (ps/W)" +}
    columns $columns [lmap block [lrange [dict get $result blocks] 0 7] {
        dict with block {}
        list $name [decimal %.4g [dict get $result powers $name]] [decimal %.3f $share] \
            [decimal %+.4g $slope]
    }]
}

proc ::thermoclock::internal::tap_table {taps} {
    set columns {level + "x (um)" + "y (um)" + "segment (um)" + "tap at (um)" + "off centre (um)" +}
    columns $columns [lmap tap $taps {
        dict with tap {}
        list $level {*}[lmap value [list {*}$point $length $position] {decimal %.1f $value}] \
            [decimal %+.1f [expr {round(10 * $shift) / 10.0}]]
    }]
}

proc ::thermoclock::internal::report {facts} {
    dict with facts {}
    set first [lindex $rows 0]
    set size "[dict get $first sinks] sinks, [decimal %.1f [dict get $first wirelength]] um of wire"
    if {$buffers > 0} {
        append size ", $buffers buffers"
    }
    set parts [list $size [skew_table $rows]]
    foreach row $rows {
        if {[dict exists $row blocks]} {
            lappend parts [block_table $row]
        }
    }
    if {[llength $taps]} {
        lappend parts [tap_table $taps]
    }
    join [concat $parts [lmap warning $warnings {string cat "Warning: " $warning}]] \n\n
}
