# Times the cells of a library against OpenSTA, over slews, loads and resistances. Each case is a port, a cell, a
# pi-shaped net and a register. The suite and the benchmark share this.
namespace eval sweep {}

proc sweep::slurp {path} {
    set channel [open $path rb]
    if {[file extension $path] eq ".gz"} {zlib push gunzip $channel}
    try {read $channel} finally {close $channel}
}

proc sweep::spill {path text} {
    set channel [open $path wb]
    try {puts $channel $text} finally {close $channel}
    return $path
}

# Each cell of a Liberty text as {CELL INPUTS OUTPUTS CLOCKS STORES}.
proc sweep::cells {text} {
    set cells {}
    foreach body [lrange [split [regsub -all {\mcell\s*\(} $text \x01] \x01] 1 end] {
        regexp {^\s*"?([\w.]+)} $body -> cell
        lassign {} input output clocks
        foreach group [lrange [split [regsub -all {\mpin\s*\(} $body \x01] \x01] 1 end] {
            if {[regexp {^\s*"?(\w+)} $group -> pin] && [regexp {direction\s*:\s*"?(input|output)} $group -> side]} {
                lappend $side $pin
                if {[regexp {\mclock\s*:\s*"?true} $group]} {lappend clocks $pin}
            }
        }
        lappend cells [list $cell $input $output $clocks [regexp {\m(ff|latch|statetable)\s*\(|three_state} $body]]
    }
    return $cells
}

proc sweep::lef {cells} {
    set text "LAYER m TYPE ROUTING ; WIDTH 1 ; RESISTANCE RPERSQ 1 ; CAPACITANCE CPERSQDIST 1e-4 ; END m\n"
    foreach entry $cells {
        lassign $entry cell inputs outputs
        append text "MACRO $cell SIZE 1 BY 1 ;"
        foreach pin [lsort -unique [concat $inputs $outputs]] {append text " PIN $pin END $pin"}
        append text " END $cell\n"
    }
    return $text
}

# Writes the design of `cases`, each {CELL INPUT OUTPUT ps fF ohm NEAR}, with NEAR the share of the load that is
# before the resistor. Returns the options that read it.
proc sweep::write_design {stem cells register cases} {
    lassign $register flop - - clock
    set spef "*SPEF \"IEEE 1481-1999\"\n*DESIGN \"top\"\n*DATE \"\"\n*VENDOR \"\"\n*PROGRAM \"\"\n*VERSION \"\"
*DESIGN_FLOW \"PIN_CAP NONE\"\n*DIVIDER /\n*DELIMITER :\n*BUS_DELIMITER \[ \]
*T_UNIT 1 PS\n*C_UNIT 1 FF\n*R_UNIT 1 OHM\n*L_UNIT 1 HENRY\n"
    set n 0
    foreach case $cases {
        lassign $case cell from to - load ohms near
        lappend ports p[incr n]
        append body "input p$n; wire n$n; $cell g$n (.${from}(p$n), .${to}(n$n)); $flop r$n (.${clock}(n$n));\n"
        append components "- g$n $cell + PLACED ( 0 0 ) N ;\n- r$n $flop + PLACED ( 0 0 ) N ;\n"
        append pins "- p$n + NET p$n + DIRECTION INPUT + PLACED ( 0 0 ) N ;\n"
        append nets "- p$n ( PIN p$n ) ( g$n $from ) ;\n- n$n ( g$n $to ) ( r$n $clock ) ;\n"
        append spef "*D_NET p$n 0\n*CONN\n*P p$n I\n*I g$n:$from I\n*RES\n1 p$n g$n:$from 0.001\n*END
*D_NET n$n $load\n*CONN\n*I g$n:$to O\n*I r$n:$clock I
*CAP\n1 g$n:$to [expr {$near * $load}]\n2 r$n:$clock [expr {(1 - $near) * $load}]\n*RES\n1 g$n:$to r$n:$clock $ohms\n*END\n"
    }
    spill $stem.v "module top([join $ports ", "]);\n${body}endmodule"
    list -lef [list [spill $stem.lef [lef $cells]]] -spef [spill $stem.spef $spef] -def [spill $stem.def "DESIGN top ;
        UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 9000 9000 ) ;\nCOMPONENTS 0 ;\n${components}END COMPONENTS
        PINS 0 ;\n${pins}END PINS\nNETS 0 ;\n${nets}END NETS\nEND DESIGN"]
}

# The latest arrival (ps) of the rising clock at each case's register.
proc sweep::their_arrivals {program stem cases} {
    set report [exec $program -no_splash -no_init -exit [spill $stem.tcl [string map [list STEM [list $stem] \
        SLEWS [list [lmap case $cases {lindex $case 3}]]] {
        read_liberty STEM.lib
        read_verilog STEM.v
        link_design top
        read_spef STEM.spef
        set unit [expr {1e12 * [sta::time_ui_sta 1]}]
        create_clock -name clock -period [expr {1e6 / $unit}] [all_inputs]
        set_propagated_clock clock
        foreach slew SLEWS {set_input_transition [expr {$slew / $unit}] [get_ports p[incr n]]}
        set sta_report_default_digits 6
        puts "unit $unit"
        foreach pin [all_registers -clock_pins] {
            puts "pin [get_full_name $pin]"
            report_arrival $pin
        }
    }]] 2>@1]
    regexp -line {^unit (\S+)} $report -> unit
    foreach {- n lines} [regexp -all -inline {pin r(\d+)/\S+\n([^\n]*)} $report] {
        if {[regexp {r (?:\S+:\s*(?:-+|-?INF)\s+f )?\s*\S+:\s*(-?[0-9.]+)} $lines -> time]} {
            dict set arrivals $n [expr {$unit * $time}]
        }
    }
    return $arrivals
}

# Returns a list of {CASE OURS THEIRS}. With `which` buffers, only the cells with one input are tried.
proc sweep::run {program timer liberty stem which} {
    set text [slurp $liberty]
    spill $stem.lib $text
    set cells [cells $text]
    set register [lindex [lmap cell $cells {
        expr {[llength [lindex $cell 3]] == 1 && [string match -nocase *df* [lindex $cell 0]] ? $cell : [continue]}
    }] 0]
    set read [list chip_design read -tcr 0 -liberty [list $stem.lib] \
        -pin_range [expr {$timer eq "opensta2" ? "min" : "max"}]]
    foreach entry $cells {
        lassign $entry cell inputs outputs - stores
        if {$stores || [llength $outputs] != 1 || [llength $inputs] < 1 || ($which eq "buffers" && [llength $inputs] > 1)} {
            continue
        }
        foreach slew {10 150} {
            foreach load {5 30 150} {
                foreach {ohms near} {10 0.2 200 0.2 3000 0.2 200 0} {
                    lappend cases [list $cell [lindex $inputs 0] $outputs $slew $load $ohms $near]
                }
            }
        }
    }
    set design [{*}$read {*}[write_design $stem $cells $register $cases]]
    set theirs [their_arrivals $program $stem $cases]
    set results [lmap case $cases {
        set tree [clock_tree extract $design -net p[incr n] -slew [lindex $case 3]]
        set ours [lindex [clock_arrivals $tree -timer $timer] 1]
        $tree destroy
        list $case $ours [dict get $theirs $n]
    }]
    $design destroy
    file delete {*}[glob $stem.*]
    return $results
}

# The differences from OpenSTA as fractions of its arrivals, rising. An arrival under 10 ps counts as 10.
proc sweep::errors {results} {
    lsort -real [lmap result $results {
        lassign $result - ours theirs
        expr {abs($ours - $theirs) / max(abs($theirs), 10)}
    }]
}
