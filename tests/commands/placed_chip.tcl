# Placed designs of any size with no clock tree, for the demo's library or for Nangate45.
namespace eval placed_chip {
    # Lengths are in database units. A gate is {CELL INPUT OUTPUT}, and a track {LAYER X_PITCH Y_PITCH}.
    variable platforms {
        small {
            units 1000 site core width 500 height 4000 slot 20 register DFF gates {{ICG_X1 CK GCK} {NAND2 A Z}}
            tracks {{metal1 500 500} {metal2 500 500} {metal3 500 500} {metal4 500 500}} thresholds {20 80}
        }
        nangate45 {
            units 2000 site FreePDK45_38x28_10R_NP_162NW_34O width 380 height 2800 slot 48 register DFF_X1
            gates {{CLKGATE_X1 CK GCK} {MUX2_X1 A Z}} thresholds {30 70} tracks {
                {metal1 380 280} {metal2 380 280} {metal3 380 280} {metal4 560 560} {metal5 560 560}
                {metal6 560 560} {metal7 1600 1600} {metal8 1600 1600} {metal9 3200 3200} {metal10 3200 3200}
            }
        }
    }
    variable insertion_delay 40 ;# ps, within each macro
}

# A macro of this size in um, which obstructs the three lowest layers, with its clock pin on its left edge.
proc placed_chip::macro_lef {width height} {
    set walls [lmap layer {metal1 metal2 metal3} {string cat "LAYER $layer ; RECT 1 0 $width $height ;"}]
    return "VERSION 5.8 ;\nMACRO RAM\nCLASS BLOCK ;\nORIGIN 0 0 ;\nSIZE $width BY $height ;\nSYMMETRY X Y ;
        PIN CK DIRECTION INPUT ; USE CLOCK ; PORT LAYER metal3 ; RECT 0 5 0.6 5.6 ; END END CK
        OBS [join $walls \n] END\nEND RAM\nEND LIBRARY\n"
}

proc placed_chip::macro_liberty {thresholds} {
    variable insertion_delay
    lassign $thresholds low high
    set delay "(scalar) { values (\"[expr {$insertion_delay / 1e3}]\"); }"
    foreach edge {rise fall} {
        append text "input_threshold_pct_$edge : 50; output_threshold_pct_$edge : 50;
            slew_lower_threshold_pct_$edge : $low; slew_upper_threshold_pct_$edge : $high;\n"
    }
    foreach bound {min max} {
        append paths "timing () { timing_type : ${bound}_clock_tree_path; timing_sense : positive_unate;
            cell_rise $delay cell_fall $delay }\n"
    }
    return "library (ram) { delay_model : table_lookup; time_unit : \"1ns\"; capacitive_load_unit (1, ff);
        nom_temperature : 25; $text
        cell (RAM) { is_macro_cell : true; pin (CK) { direction : input; clock : true; capacitance : 8; $paths } } }\n"
}

proc placed_chip::overlaps {boxes x0 y0 x1 y1} {
    foreach box $boxes {
        lassign $box left bottom right top
        if {$x0 < $right && $left < $x1 && $y0 < $top && $bottom < $y1} {
            return 1
        }
    }
    return 0
}

# Writes FOLDER/placed.def with about `count` registers on a square die: one in each slot of every other row.
# With `hard`, the die lacks its upper right quarter and holds two macros and a blockage; a part of the clock `clk`
# is behind one gate and a part behind two; and the lowest registers have a second clock, `slow`.
# Returns the files, and as `keepouts` the boxes in database units where no cell may stand.
proc placed_chip::write {folder platform count {hard 0}} {
    variable platforms
    dict with platforms $platform {}
    set slots [expr {int(ceil(sqrt($count * 2.0 * $height / ($slot * $width))))}]
    set rows [expr {2 * (($count + $slots - 1) / $slots)}]
    set box [list apply {{width height args} {
        lmap fraction $args scale {0 1 0 1} {
            lassign [lindex [list $width $height] $scale] step count
            expr {$step * int($fraction * $count)}
        }
    }} [list $width [expr {$slots * $slot}]] [list $height $rows]]
    lassign [{*}$box 0.5 0.5 1 1] half_x half_y right top
    set macros [expr {$hard ? [list [{*}$box 0.1 0.6 0.3 0.8] [{*}$box 0.65 0.15 0.85 0.35]] : {}}]
    set blockage [{*}$box 0.25 0.25 0.45 0.45]
    lassign [{*}$box 0.18 0.18 0 0] macro_width macro_height
    set keepouts [expr {$hard ? [list {*}$macros $blockage [list $half_x $half_y $right $top]] : {}}]

    set text "VERSION 5.8 ;\nDESIGN placed ;\nUNITS DISTANCE MICRONS $units ;\nDIEAREA ( 0 0 ) "
    append text [expr {$hard ? "( 0 $top ) ( $half_x $top ) ( $half_x $half_y ) ( $right $half_y ) ( $right 0 ) ;\n"
                             : "( $right $top ) ;\n"}]
    set cells {}
    set nets [dict create clk {{( PIN clk )}}]
    set waiting_gates [expr {$hard ? $gates : {}}]
    for {set row 0} {$row < $rows} {incr row} {
        set y [expr {$row * $height}]
        set way [lindex {N FS} [expr {$row % 2}]]
        set sites [expr {($hard && $y >= $half_y ? $half_x : $right) / $width}]
        append text "ROW row$row $site 0 $y $way DO $sites BY 1 STEP $width 0 ;\n"
        for {set place 0} {$place < $slots && $row % 2} {incr place} {
            set x [expr {($place * $slot + ($row * 7 + $place * 3) % 5) * $width}]
            if {$row == $rows - 1 || [overlaps $keepouts $x $y [expr {$x + $slot * $width}] [expr {$y + $height}]]} {
                continue
            }
            set name r${row}_$place
            if {$y > $top / 2 && [llength $waiting_gates]} {
                set waiting_gates [lassign $waiting_gates gate]
                lassign $gate cell input output
                lassign [expr {[llength $waiting_gates] ? {clk gated} : {gated inner}}] from to
                dict lappend nets $from "( $name $input )"
                dict lappend nets $to "( $name $output )"
            } else {
                set cell $register
                dict lappend nets [expr {!$hard ? "clk" : $y < $top / 10 ? "slow" : $y < $top * 0.6 ? "clk"
                                         : $y < $top * 0.85 ? "gated" : "inner"}] "( $name CK )"
            }
            lappend cells "- $name $cell + PLACED ( $x $y ) $way ;"
        }
    }
    foreach track $tracks {
        lassign $track layer x_pitch y_pitch
        append text "TRACKS X [expr {$x_pitch / 2}] DO [expr {$right / $x_pitch}] STEP $x_pitch LAYER $layer ;\n" \
            "TRACKS Y [expr {$y_pitch / 2}] DO [expr {$top / $y_pitch}] STEP $y_pitch LAYER $layer ;\n"
    }
    foreach macro $macros {
        lappend cells "- ram[incr number] RAM + FIXED ( [lrange $macro 0 1] ) N ;"
        dict lappend nets clk "( ram$number CK )"
    }
    set ports [lmap port [expr {$hard ? {clk slow} : {clk}}] share {0.3 0.05} {
        if {$port eq ""} break
        set y [expr {int($share * $top / 280) * 280 + 140}]
        string cat "- $port + NET $port + DIRECTION INPUT + LAYER metal3 ( -140 -140 ) ( 140 140 ) + FIXED ( 140 $y ) N ;"
    }]
    append text "COMPONENTS [llength $cells] ;\n[join $cells \n]\nEND COMPONENTS\n" \
        "PINS [llength $ports] ;\n[join $ports \n]\nEND PINS\n"
    if {$hard} {
        dict lappend nets slow "( PIN slow )"
        append text "BLOCKAGES 1 ;\n- PLACEMENT RECT ( [lrange $blockage 0 1] ) ( [lrange $blockage 2 3] ) ;\nEND BLOCKAGES\n"
    }
    append text "NETS [dict size $nets] ;\n"
    dict for {net pins} $nets {
        append text "- $net [join $pins \n] + USE CLOCK ;\n"
    }
    append text "END NETS\nEND DESIGN\n"

    file mkdir $folder
    set files [dict create keepouts [lreplace $keepouts 0 1 {*}[lmap macro $macros {
        lassign $macro x y
        list $x $y [expr {$x + $macro_width}] [expr {$y + $macro_height}]
    }]]]
    foreach {extension contents} [list def $text lib [macro_liberty $thresholds] \
                                      lef [macro_lef {*}[lmap side [list $macro_width $macro_height] {expr {1.0 * $side / $units}}]]] {
        dict set files $extension [file join $folder placed.$extension]
        set channel [open [dict get $files $extension] w]
        try {puts -nonewline $channel $contents} finally {close $channel}
    }
    return $files
}
