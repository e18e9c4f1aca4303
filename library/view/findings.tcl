# The tables beside the picture: where the skew is, and the path to one sink.

namespace eval ::thermoclock::view {
    variable row_height 16 ;# pixels
}

# A name on the left, and figures that end at `columns`, in pixels from the right edge.
proc ::thermoclock::view::write_row {canvas y name ink columns args} {
    write $canvas 12 $y w $name $ink
    foreach column $columns figure $args {
        write $canvas [expr {[winfo width $canvas] - 18 - $column}] $y e $figure $ink
    }
}

proc ::thermoclock::view::branch_name {branch} {
    if {[dict get $branch net] ne ""} {
        return [dict get $branch net]
    }
    format "(%.0f, %.0f) \u00b5m" {*}[dict get $branch point]
}

proc ::thermoclock::view::chart_findings {canvas snapshot} {
    variable row_height
    begin_chart $canvas "Where the skew is"
    set info [$snapshot info]
    set landmarks [$snapshot landmarks]
    set rows [list "Skew without heat" [dict get $info cold_skew] ink \
                  "Thermal skew" [dict get $info thermal_skew] heat]
    foreach end {earliest latest} {
        set sink [dict get $landmarks $end]
        lappend rows "[string totitle $end]  [tail_of [dict get $sink name] 22]" [dict get $sink arrival] ink
    }
    foreach branch [dict get $landmarks branches] {
        lappend rows "Branch [incr rank]  [tail_of [branch_name $branch] 22]" [dict get $branch skew] ink
    }
    set y 20
    foreach {name figure ink} $rows {
        write_row $canvas [incr y $row_height] $name $ink 0 [picoseconds $figure]
    }
    $canvas configure -height [expr {$y + $row_height}]
}

# A stage is named for its driver.
proc ::thermoclock::view::stage_name {stage index} {
    if {$index == 0} {
        return source
    }
    foreach key {instance cell} {
        if {[dict get $stage $key] ne ""} {
            return [dict get $stage $key]
        }
    }
    return "buffer $index"
}

# Rows {NAME DELAY HEAT ARRIVAL}. If there are more stages than `most`, the first few share a row.
proc ::thermoclock::view::path_rows {stages most} {
    set index -1
    set rows [lmap stage $stages {
        list [stage_name $stage [incr index]] {*}[lmap key {delay heat arrival} {dict get $stage $key}]
    }]
    set last [expr {[llength $rows] - max($most, 1)}]
    if {$last <= 0} {
        return $rows
    }
    set heat [tcl::mathop::+ {*}[lmap row [lrange $rows 0 $last] {lindex $row 2}]]
    set arrival [lindex $rows $last 3]
    lreplace $rows 0 $last [list "the first [expr {$last + 1}] stages" $arrival $heat $arrival]
}

proc ::thermoclock::view::chart_path {canvas sink stages} {
    variable row_height
    begin_chart $canvas "Path to [tail_of $sink 28]"
    set columns {96 52 0}
    set y 36
    write_row $canvas $y "stage (ps)" faint $columns delay heat arrival
    foreach row [path_rows $stages [expr {([winfo height $canvas] - $y - 8) / $row_height}]] {
        lassign $row name delay heat arrival
        write_row $canvas [incr y $row_height] [tail_of $name 20] ink $columns \
            [format %.1f $delay] [format %+.1f $heat] [format %.1f $arrival]
    }
}
