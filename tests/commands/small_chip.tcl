# The demo's chip, an ECO on it of every kind of change, and ways to see what other programs make of them.
source [file dirname [info script]]/designs.tcl
source $top/demos/small_chip.tcl

set small_files [small_chip::write [scratch small]]
set small(verilog) [scratch small/small.v]
foreach format {lef liberty def spef} {
    set small($format) [lindex [dict get $small_files -$format] 0]
}
set small(map) [thermal_map grid -die {0 0 248 200} -rows {{40 100} {60 45}}]

# Options replace the usual ones, and an empty one is left out.
proc small_design {args} {
    chip_design read {*}[dict filter [dict merge $::small_files {-tcr 0.004 -gate_tc 0.002} $args] value ?*]
}

# A copy of one of its files with a string map applied, each part of which must match.
proc small_variant {format changes} {
    set text [read_file $::small($format)]
    foreach {from to} $changes {
        holds {[string first $from $text] >= 0}
    }
    write_file variant.$format [encoding convertto utf-8 [string map $changes $text]]
}

# For eco_by_hand.
set small(edits) {
    {remove early} {pin late A trunk}
    {cell gate ICG_X4 60 140 N}
    {cell dummy CLKINV_X2 30.5 48 S}
    {cell extra[1] CLKBUF_X2 100 8 FS} {pin extra[1] A branch0} {pin extra[1] Z twig}
    {pin bank0/r[0] CK twig} {pin bank0/r[1] CK twig}
    {remove driver5} {cell heir CLKBUF_X8 90 72 FS} {pin heir A branch0} {pin heir Z leaf5}
}

# The items of one section of a DEF's text, each as a list of its words.
proc def_items {text section} {
    regexp "(?w)^$section (\\d+) ;(.*)^END $section" $text -> count body
    set items [lmap item [lrange [split $body \;] 0 end-1] {lrange [regexp -all -inline {\S+} $item] 1 end}]
    holds {[llength $items] == $count}
    return $items
}

# What a DEF holds: `cells`, each {CELL X Y ORIENTATION}; the net of each of `pins`; and the nets that are `routed`.
proc def_contents {path} {
    set text [read_file $path]
    set contents {cells {} pins {} routed {}}
    foreach item [def_items $text COMPONENTS] {
        set at [lsearch -exact $item (]
        dict set contents cells [lindex $item 0] [lmap i [list 1 $at+1 $at+2 $at+4] {lindex $item $i}]
    }
    foreach item [def_items $text NETS] {
        foreach {- instance pin -} [lrange $item 1 [lsearch -exact [list {*}$item +] +]-1] {
            dict set contents pins $instance/$pin [lindex $item 0]
        }
        if {"ROUTED" in $item} {
            dict set contents routed [lindex $item 0] 1
        }
    }
    return $contents
}

proc same_dicts {actual expected} {
    dict for {key value} [dict merge $actual $expected] {
        holds {[dict exists $actual $key] && [dict exists $expected $key] && [dict get $actual $key] eq $value}
    }
}

proc same_contents {actual expected} {
    dict for {part entries} $actual {
        same_dicts $entries [dict get $expected $part]
    }
}

proc arrivals_of {design args} {
    clock_arrivals [clock_tree extract $design -net clk] {*}$args
}

# Runs a script in `sta`, `opensta` or `openroad`, and returns what it last passed to `answer`. An error is passed on,
# and so is any warning.
proc run_in {tool script} {
    set body [write_file body.tcl [encoding convertto utf-8 $script]]
    set reply [write_file reply.txt {}]
    set output [exec $::peer($tool) -no_splash -no_init -exit [write_file tool.tcl [string map [list BODY [list $body] REPLY [list $reply]] {
        proc answer {value} {set ::answer $value}
        set answer {}
        set channel [open BODY]
        fconfigure $channel -encoding utf-8
        set failed [catch [read $channel]]
        set channel [open REPLY w]
        fconfigure $channel -encoding utf-8
        puts $channel [list $failed [expr {$failed ? $errorInfo : $answer}]]
        close $channel
    }]] 2>@1]
    lassign [read_file $reply] failed answer
    if {$failed eq "" || [regexp -nocase {warning} $output]} {
        error "$tool says: $output"
    }
    return -code $failed $answer
}

# The start of a script that loads the chip, or other files for it.
proc small_in {tool args} {
    set files [dict merge [array get ::small] $args]
    dict with files {}
    set load [expr {$tool eq "openroad" ? "read_lef {$lef}; read_def {$def}" : "read_verilog {$verilog}; link_design small_chip"}]
    return "read_liberty {$liberty}; $load
        create_clock -name clk -period 1 \[get_ports clk\]; set_input_transition 0.1 clk; set_propagated_clock clk\n"
}

# A script that answers with the ps from the clock's rise to each register's clock pin.
set answer_arrivals {
    set times {}
    set sta_report_default_digits 6
    foreach pin [all_registers -clock_pins] {
        sta::redirect_string_begin
        report_arrival $pin
        set name [string map {\\ {}} [get_full_name $pin]]
        if {[regexp {r +\S+: *([0-9.]+)} [sta::redirect_string_end] -> time] && $name ne "gate/CK"} {
            dict set times $name [expr {1e3 * $time}]
        }
    }
    answer $times
}
