# A small placed and routed chip with a made-up cell library, for trying clock_eco with no PDK at hand.
#
#   tclsh small_chip.tcl FOLDER    writes small.lef, small.lib, small.def, small.spef and small.v there
#
# Or source this file and call `small_chip::write FOLDER`, which returns the options for chip_design read.
# Its 256 registers form four banks on the port clk. The clock reaches each bank in another way, and so is skewed.
# The routes connect their pins, but keep no design rules.

namespace eval small_chip {
    variable site {500 4000} ;# nm
    variable floor {48 480}  ;# rows, and sites in each
    variable margin 4000     ;# nm around the rows

    # By name: kind, width in sites, drive strength, and signal pins with the output last.
    variable cells {
        CLKBUF_X1 {buffer 3 1 {A Z}} CLKBUF_X2 {buffer 4 2 {A Z}} CLKBUF_X4 {buffer 6 4 {A Z}}
        CLKBUF_X8 {buffer 10 8 {A Z}} CLKBUF_X16 {buffer 18 16 {A Z}}
        CLKINV_X1 {inverter 2 1 {A Z}} CLKINV_X2 {inverter 3 2 {A Z}} CLKINV_X4 {inverter 5 4 {A Z}}
        CLKINV_X8 {inverter 9 8 {A Z}}
        ICG_X1 {gate 10 1 {CK E GCK}} ICG_X4 {gate 14 4 {CK E GCK}}
        DFF {register 12 1 {CK D Q}} NAND2 {nand 3 1 {A B Z}} DIODE {diode 2 0 A} TAP {tap 1 0 {}}
        DECAP32 {decap 32 0 {}} DECAP8 {decap 8 0 {}} FILL4 {filler 4 0 {}} FILL2 {filler 2 0 {}} FILL1 {filler 1 0 {}}
    }
    # By layer: direction, ohm/um and fF/um.
    variable metals {
        metal1 {HORIZONTAL 2.0 0.16} metal2 {VERTICAL 2.0 0.16} metal3 {HORIZONTAL 1.0 0.18} metal4 {VERTICAL 1.0 0.18}
    }
    variable via_ohms 4
}

proc small_chip::lef {} {
    variable cells
    variable metals
    variable via_ohms
    set text "VERSION 5.8 ;\nBUSBITCHARS \"\[\]\" ;\nDIVIDERCHAR \"/\" ;\nUNITS DATABASE MICRONS 1000 ; END UNITS\n"
    append text "MANUFACTURINGGRID 0.005 ;\nSITE core CLASS CORE ; SIZE 0.5 BY 4 ; END core\n"
    set level 0
    dict for {metal values} $metals {
        lassign $values direction ohms femtofarads
        if {$level > 0} {
            append text "LAYER cut$level TYPE CUT ; WIDTH 0.2 ; SPACING 0.2 ; RESISTANCE $via_ohms ; END cut$level\n"
        }
        append text [format "LAYER %s TYPE ROUTING ; DIRECTION %s ; PITCH 0.5 ; WIDTH 0.2 ; SPACING 0.2 ; THICKNESS 0.3 ;
  RESISTANCE RPERSQ %g ; CAPACITANCE CPERSQDIST %g ; EDGECAPACITANCE 0 ; END %s\n" \
                         $metal $direction [expr {$ohms * 0.2}] [expr {$femtofarads / 200}] $metal]
        incr level
    }
    foreach level {1 2 3} {
        append text "VIA via$level DEFAULT\n"
        foreach layer [list metal$level cut$level metal[expr {$level + 1}]] {
            append text "  LAYER $layer ; RECT -0.1 -0.1 0.1 0.1 ;\n"
        }
        append text "END via$level\n"
    }
    dict for {name cell} $cells {
        append text [lef_macro $name {*}$cell]
    }
    append text "END LIBRARY\n"
}

proc small_chip::lef_macro {name kind sites strength pins} {
    set width [expr {$sites * 0.5}]
    set classes {filler {CORE SPACER} tap {CORE WELLTAP} diode {CORE ANTENNACELL}}
    set text "MACRO $name\n  CLASS [dict get [dict merge [list $kind CORE] $classes] $kind] ;"
    append text " ORIGIN 0 0 ; SIZE $width BY 4 ; SYMMETRY X Y ; SITE core ;\n"
    set x 0.25
    foreach pin $pins {
        append text [format "  PIN %s DIRECTION %s ; PORT LAYER metal1 ; RECT %g 1.15 %g 2.85 ; END END %s\n" \
                         $pin [expr {[is_output $pin] ? "OUTPUT" : "INPUT"}] [expr {$x - 0.1}] [expr {$x + 0.1}] $pin]
        set x [expr {$x + 0.5}]
    }
    foreach {pin use bottom top} {VDD POWER 3.8 4.2 VSS GROUND -0.2 0.2} {
        append text "  PIN $pin DIRECTION INOUT ; USE $use ; PORT LAYER metal1 ; RECT 0 $bottom $width $top ; END END $pin\n"
    }
    append text "END $name\n"
}

proc small_chip::is_output {pin} {
    expr {$pin in {Z GCK Q}}
}

# Tables that are linear in slew and load. `delay` is the ns with neither.
proc small_chip::arc {from attribute delay strength} {
    set loads [lmap load {0.001 0.008 0.03 0.12} {expr {$load * $strength}}]
    set text "      timing () { related_pin : \"$from\"; $attribute\n"
    foreach {table base by_slew by_load} [list cell_rise $delay 0.2 2.4 cell_fall $delay 0.2 2.2 \
                                              rise_transition 0.012 0.08 4.4 fall_transition 0.012 0.08 4] {
        set rows [lmap slew {0.005 0.05 0.2 0.8} {
            join [lmap load $loads {format %.5f [expr {$base + $by_slew * $slew + $by_load * $load / $strength}]}] ", "
        }]
        append text "        $table (arc) { index_2 (\"[join $loads {, }]\"); values (\"[join $rows {", "}]\"); }\n"
    }
    append text "      }\n"
}

proc small_chip::checked_pin {pin attribute} {
    set text "    pin ($pin) { direction : input; capacitance : 0.001; $attribute\n"
    foreach {type margin} {setup_rising 0.04 hold_rising 0.02} {
        append text "      timing () { related_pin : \"CK\"; timing_type : $type;
        rise_constraint (scalar) { values (\"$margin\"); } fall_constraint (scalar) { values (\"$margin\"); } }\n"
    }
    append text "    }\n"
}

proc small_chip::liberty_cell {name kind sites strength pins} {
    set input {apply {{pin femtofarads {more {}}} {
        format "    pin (%s) { direction : input; capacitance : %g; %s}\n" $pin [expr {$femtofarads / 1e3}] $more
    }}}
    set positive {timing_sense : positive_unate;}
    set negative {timing_sense : negative_unate;}
    set text "  cell ($name) { area : [expr {$sites * 2}];\n"
    switch $kind {
        buffer {
            append text "    is_clock_cell : true;\n" [{*}$input A [expr {0.8 + 0.25 * $strength}]]
            set output [list {function : "A";} [arc A $positive 0.03 $strength]]
        }
        inverter {
            append text "    is_clock_cell : true;\n" [{*}$input A [expr {1.1 * $strength}]]
            set output [list {function : "!A";} [arc A $negative 0.008 $strength]]
        }
        gate {
            append text "    clock_gating_integrated_cell : latch_posedge;\n" \
                "    latch (IQ, IQN) { enable : \"!CK\"; data_in : \"E\"; }\n" \
                [{*}$input CK 1.8 {clock : true; clock_gate_clock_pin : true; }] \
                [checked_pin E {clock_gate_enable_pin : true;}]
            set output [list {state_function : "CK & IQ"; clock_gate_out_pin : true;} [arc CK $positive 0.05 $strength]]
        }
        register {
            append text "    ff (IQ, IQN) { clocked_on : \"CK\"; next_state : \"D\"; }\n" \
                [{*}$input CK 1.2 {clock : true; }] [checked_pin D {}]
            set output [list {function : "IQ";} [arc CK {timing_type : rising_edge;} 0.09 $strength]]
        }
        nand {
            append text [{*}$input A 1.2] [{*}$input B 1.2]
            set output [list {function : "!(A & B)";} [arc A $negative 0.012 1][arc B $negative 0.014 1]]
        }
        diode {append text [{*}$input A 0.4]}
    }
    if {[info exists output]} {
        append text "    pin ([lindex $pins end]) { direction : output; max_capacitance : [expr {0.12 * $strength}];" \
            " [lindex $output 0]\n[lindex $output 1]    }\n"
    }
    append text "  }\n"
}

proc small_chip::liberty {} {
    variable cells
    set text "library (small) {
  delay_model : table_lookup; time_unit : \"1ns\"; capacitive_load_unit (1, pf); pulling_resistance_unit : \"1kohm\";
  nom_temperature : 25; nom_voltage : 1.2; nom_process : 1; default_max_transition : 0.6;
  lu_table_template (arc) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
    index_1 (\"0.005, 0.05, 0.2, 0.8\"); index_2 (\"1, 2, 3, 4\"); }\n"
    foreach edge {rise fall} {
        append text "  input_threshold_pct_$edge : 50; output_threshold_pct_$edge : 50;" \
            " slew_lower_threshold_pct_$edge : 20; slew_upper_threshold_pct_$edge : 80;\n"
    }
    dict for {name cell} $cells {
        append text [liberty_cell $name {*}$cell]
    }
    append text "}\n"
}

# Adds an instance at a site of a row, with its pins on these nets in their order. An empty name leaves a pin open.
proc small_chip::place {name cell row column args} {
    foreach name_of {cells site margin instances nets taken} {variable $name_of}
    lassign [dict get $cells $cell] kind sites strength pins
    set x [expr {$margin + $column * [lindex $site 0]}]
    set y [expr {$margin + $row * [lindex $site 1]}]
    dict set instances $name [list $cell $x $y [expr {$row % 2 ? "FS" : "N"}] {}]
    set offset 250
    foreach pin $pins net $args {
        if {$net ne ""} {
            dict lappend nets $net [list $name $pin [expr {$x + $offset}] [expr {$y + 1750}] [is_output $pin]]
            dict update instances $name instance {lset instance 4 end+1 [list $pin $net]}
        }
        incr offset 500
    }
    for {set i 0} {$i < $sites} {incr i} {
        set taken($row,[expr {$column + $i}]) 1
    }
}

# Adds a port on the die's left edge if it is an input, or else on the right.
proc small_chip::port {name direction row} {
    foreach name_of {site floor margin ports nets} {variable $name_of}
    set x [expr {$direction eq "INPUT" ? 250 : 2 * $margin + [lindex $floor 1] * [lindex $site 0] - 250}]
    set y [expr {$margin + $row * [lindex $site 1] + 750}]
    dict set ports $name [list $direction $x $y]
    dict lappend nets $name [list PIN $name $x $y [expr {$direction eq "INPUT"}]]
}

# Each line of registers shifts from left to right, and every fourth register also looks at the line below.
proc small_chip::place_registers {} {
    for {set line 0} {$line < 16} {incr line} {
        port "din\[$line\]" INPUT [expr {3 * $line}]
        port "dout\[$line\]" OUTPUT [expr {3 * $line}]
        set data "din\[$line\]"
        for {set stage 0} {$stage < 16} {incr stage} {
            set bank [expr {$line / 8 * 2 + $stage / 8}]
            set bit [expr {16 * $line + $stage}]
            if {$stage % 4 == 2 && $line > 0} {
                place mix$bit NAND2 [expr {3 * $line}] [expr {30 * $stage + 2}] $data "q\[[expr {$bit - 18}]\]" mixed$bit
                set data mixed$bit
            }
            set output [expr {$stage == 15 ? "dout\[$line\]" : "q\[$bit\]"}]
            place "bank$bank/r\\\[$bit\\\]" DFF [expr {3 * $line}] [expr {30 * $stage + 8}] \
                leaf[expr {$line / 4 * 4 + $stage / 4}] $data $output
            set data $output
        }
    }
}

proc small_chip::place_clock {} {
    port clk INPUT 23
    port enable INPUT 35
    place root CLKBUF_X8 23 230 clk trunk
    place antenna DIODE 23 250 trunk
    place direct CLKBUF_X4 10 112 trunk branch0
    place early CLKBUF_X1 13 300 trunk delayed
    place late CLKBUF_X2 10 352 delayed branch1
    place gate ICG_X1 34 112 trunk enable branch2
    place flip CLKINV_X4 34 352 trunk branch3
    place dummy CLKINV_X2 11 130 branch0
    for {set leaf 0} {$leaf < 16} {incr leaf} {
        set bank [expr {$leaf / 8 * 2 + $leaf % 4 / 2}]
        place driver$leaf [lindex {CLKBUF_X4 CLKBUF_X2 CLKBUF_X2 CLKINV_X2} $bank] \
            [expr {$leaf / 4 * 12 + 4}] [expr {$leaf % 4 * 120 + 52}] branch$bank leaf$leaf
    }
}

proc small_chip::fill_rows {} {
    foreach name_of {cells floor taken} {variable $name_of}
    lassign $floor rows columns
    for {set row 0} {$row < $rows} {incr row} {
        place tap$row TAP $row 0
        for {set column 0; set gap 0} {$column <= $columns} {incr column} {
            if {$column < $columns && ![info exists taken($row,$column)]} {
                incr gap
                continue
            }
            foreach cell {DECAP32 DECAP8 FILL4 FILL2 FILL1} {
                for {set width [lindex [dict get $cells $cell] 1]} {$gap >= $width} {incr gap -$width} {
                    place fill_${row}_[expr {$column - $gap}] $cell $row [expr {$column - $gap}]
                }
            }
        }
    }
}

# A net's route as steps between points {X Y LEVEL}: a spine on metal3 from the driver, and ribs on metal2 to the loads.
proc small_chip::route {pins} {
    lassign [lsearch -inline -index 4 $pins 1] - - spine_x spine_y
    set steps {}
    foreach pin $pins {
        lassign $pin owner - x y
        lappend ribs($x) $y
        if {$owner ne "PIN"} {
            lappend steps [list $x $y 1] [list $x $y 2]
        }
    }
    set xs [lsort -integer [array names ribs]]
    foreach x $xs next [lrange $xs 1 end] {
        lappend steps [list $x $spine_y 2] [list $x $spine_y 3]
        if {$next ne ""} {
            lappend steps [list $x $spine_y 3] [list $next $spine_y 3]
        }
        set ys [lsort -integer -unique [list $spine_y {*}$ribs($x)]]
        foreach y [lrange $ys 0 end-1] above [lrange $ys 1 end] {
            lappend steps [list $x $y 2] [list $x $above 2]
        }
    }
    return $steps
}

proc small_chip::def_floor {} {
    foreach name_of {site floor margin metals} {variable $name_of}
    lassign $floor rows columns
    set width [expr {2 * $margin + $columns * [lindex $site 0]}]
    set height [expr {2 * $margin + $rows * [lindex $site 1]}]
    set text "DIEAREA ( 0 0 ) ( $width $height ) ;\n"
    for {set row 0} {$row < $rows} {incr row} {
        append text "ROW row$row core $margin [expr {$margin + $row * [lindex $site 1]}] [expr {$row % 2 ? "FS" : "N"}]" \
            " DO $columns BY 1 STEP [lindex $site 0] 0 ;\n"
    }
    foreach metal [dict keys $metals] {
        append text "TRACKS X 250 DO [expr {$width / 500}] STEP 500 LAYER $metal ;\n" \
            "TRACKS Y 250 DO [expr {$height / 500}] STEP 500 LAYER $metal ;\n"
    }
    return $text
}

proc small_chip::def_supplies {} {
    foreach name_of {site floor margin} {variable $name_of}
    lassign $floor rows columns
    set text "SPECIALNETS 2 ;\n"
    foreach {net use first} {VDD POWER 1 VSS GROUND 0} {
        set rails {}
        for {set row $first} {$row <= $rows} {incr row 2} {
            lappend rails "metal1 400 + SHAPE FOLLOWPIN ( $margin [expr {$margin + $row * [lindex $site 1]}] )\
                           ( [expr {$margin + $columns * [lindex $site 0]}] * )"
        }
        append text "- $net ( * $net ) + USE $use\n  + ROUTED [join $rails "\n  NEW "] ;\n"
    }
    append text "END SPECIALNETS\n"
}

proc small_chip::def {} {
    foreach name_of {instances ports nets} {variable $name_of}
    set text "VERSION 5.8 ;\nDIVIDERCHAR \"/\" ;\nBUSBITCHARS \"\[\]\" ;\nDESIGN small_chip ;\nUNITS DISTANCE MICRONS 1000 ;\n"
    append text [def_floor] "COMPONENTS [dict size $instances] ;\n"
    dict for {name instance} $instances {
        lassign $instance cell x y orientation
        append text "- $name $cell + [expr {$cell eq "TAP" ? "FIXED" : "PLACED"}] ( $x $y ) $orientation ;\n"
    }
    append text "END COMPONENTS\nPINS [dict size $ports] ;\n"
    dict for {name port} $ports {
        lassign $port direction x y
        append text "- $name + NET $name + DIRECTION $direction + LAYER metal2 ( -100 -100 ) ( 100 100 ) + FIXED ( $x $y ) N ;\n"
    }
    append text "END PINS\n" [def_supplies] "NETS [dict size $nets] ;\n"
    dict for {name pins} $nets {
        set paths [lmap {from to} [route $pins] {
            lassign $from x y level
            string cat "metal$level ( $x $y ) " [expr {[lindex $to 2] == $level ? "( [join [lrange $to 0 1]] )" : "via$level"}]
        }]
        append text "- $name [join [lmap pin $pins {string cat "( " [join [lrange $pin 0 1]] " )"}]]" \
            " + USE [expr {[regexp {^(clk|trunk|delayed|branch|leaf)} $name] ? "CLOCK" : "SIGNAL"}]\n" \
            "  + ROUTED [join $paths "\n  NEW "] ;\n"
    }
    append text "END NETS\nEND DESIGN\n"
}

proc small_chip::spef_net {name pins} {
    variable metals
    variable via_ohms
    set connections {}
    foreach pin $pins {
        lassign $pin owner terminal x y drives
        set is_port [expr {$owner eq "PIN"}]
        set node [expr {$is_port ? $terminal : "$owner:$terminal"}]
        set nodes([list $x $y [expr {1 + $is_port}]]) $node
        append connections "[expr {$is_port ? "*P" : "*I"}] $node [expr {$drives == $is_port ? "I" : "O"}]\n"
    }
    set total 0
    set loads {}
    foreach {from to} [route $pins] {
        lassign [dict get $metals metal[lindex $from 2]] - ohms femtofarads
        set length [expr {([lindex $to 0] - [lindex $from 0] + [lindex $to 1] - [lindex $from 1]) / 1e3}]
        foreach point [list $from $to] {
            if {![info exists nodes($point)]} {
                set nodes($point) $name:[array size nodes]
            }
            lappend loads $nodes($point) [expr {$length * $femtofarads / 2}]
        }
        set total [expr {$total + $length * $femtofarads}]
        append resistors "[incr count] $nodes($from) $nodes($to) [format %g [expr {$length ? $length * $ohms : $via_ohms}]]\n"
    }
    foreach {node load} $loads {
        lappend by_node($node) $load
    }
    foreach node [lsort [array names by_node]] {
        append capacitors "[incr number] $node [format %g [tcl::mathop::+ {*}$by_node($node)]]\n"
    }
    return "\n*D_NET $name [format %g $total]\n*CONN\n$connections*CAP\n$capacitors*RES\n$resistors*END\n"
}

proc small_chip::spef {} {
    variable nets
    set text [join {
        {*SPEF "IEEE 1481-1999"} {*DESIGN "small_chip"} {*DATE "unspecified"} {*VENDOR "thermoclock"}
        {*PROGRAM "small_chip.tcl"} {*VERSION "1"} {*DESIGN_FLOW "PIN_CAP NONE"} {*DIVIDER /} {*DELIMITER :}
        {*BUS_DELIMITER []} {*T_UNIT 1 NS} {*C_UNIT 1 FF} {*R_UNIT 1 OHM} {*L_UNIT 1 HENRY} {}
    } \n]
    dict for {name pins} $nets {
        append text [spef_net $name $pins]
    }
    return $text
}

# A module for each bank of registers, whose pins all come out as its ports.
proc small_chip::verilog {} {
    variable instances
    variable nets
    set body "  wire [join [lsearch -all -inline -not -regexp [dict keys $nets] {\[|^clk$|^enable$}] {, }];\n"
    set banks {}
    dict for {name instance} $instances {
        lassign $instance cell - - - pins
        if {[regexp {^(bank\d)/r\\\[(\d+)} $name -> bank bit]} {
            dict lappend banks $bank $bit $pins
        } elseif {[llength $pins]} {
            append body "  $cell $name ([join [lmap pin $pins {format .%s(%s) {*}$pin}] {, }]);\n"
        }
    }
    dict for {bank registers} $banks {
        set ports {}
        set inner {}
        foreach {bit pins} $registers {
            foreach pin $pins {
                dict set ports [lindex $pin 0]$bit [lindex $pin 1]
            }
            append inner "  input CK$bit, D$bit;\n  output Q$bit;\n  DFF \\r\[$bit\] (.CK(CK$bit), .D(D$bit), .Q(Q$bit));\n"
        }
        append text "module ${bank}_registers ([join [dict keys $ports] {, }]);\n${inner}endmodule\n"
        append body "  ${bank}_registers $bank ([join [lmap {port net} $ports {format .%s(%s) $port $net}] {, }]);\n"
    }
    append text "module small_chip (clk, enable, din, dout);\n  input clk, enable;\n  input \[15:0\] din;\n" \
        "  output \[15:0\] dout;\n  wire \[255:0\] q;\n${body}endmodule\n"
}

proc small_chip::write {folder} {
    variable instances {} ports {} nets {} taken
    array unset taken
    place_registers
    place_clock
    fill_rows
    file mkdir $folder
    foreach {extension format} {lef lef lib liberty def def spef spef v verilog} {
        set path($extension) [file join $folder small.$extension]
        set channel [open $path($extension) w]
        try {puts -nonewline $channel [$format]} finally {close $channel}
    }
    list -lef [list $path(lef)] -liberty [list $path(lib)] -def $path(def) -spef $path(spef)
}

if {[info exists argv0] && [file normalize $argv0] eq [file normalize [info script]]} {
    small_chip::write [expr {$argc ? [lindex $argv 0] : "."}]
}
