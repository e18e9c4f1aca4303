# A small stack and one of full size, for the suites on stacks and on time.
source [file join [file dirname [info script]] support.tcl]
source [file join [file dirname [info script]] map_support.tcl]

# Two dies with vias and bumps. Both have a block named cache.
write_file lower.flp "cache 0.004 0.003 0 0\nvias 0.004 0.001 0 0.003 3.5e6 0.004\n"
write_file bond.flp "glue 0.004 0.0025 0 0\nbumps 0.004 0.0015 0 0.0025 3e6 0.01\n"
write_file upper.flp "core 0.0015 0.004 0 0\ncache 0.0025 0.004 0.0015 0\n"
set layers {
    {0 Y Y 1.75e6 0.01 1e-4 lower.flp} {1 Y N 4e6 0.25 2e-5 bond.flp}
    {2 Y Y 1.6e6 0.008 1.5e-4 upper.flp} {3 N N 4e6 0.2 3e-5 upper.flp}
}

proc layer_file {layers {name layers.lcf}} {
    write_file $name "# One value to a line.\n[join [concat {*}$layers] \n]\n"
}

set two_dies [list -stack [layer_file $layers two.lcf] -grid {4 4} \
    -power [write_file two.ptrace "cache vias core cache\n3 0 9 1\n1 0.5 2 4\n"]]

# Raises an error unless a map's cells are these, as HotSpot prints them: kelvin, from the top.
proc has_hotspot_rows {map kelvin {tolerance 0.00501}} {
    has_rows $map [lmap row [lreverse $kelvin] {lmap t $row {expr {$t - 273.15}}}] $tolerance
}

# The options for one EV6, or for two with a row of vias between them, under gcc's first three rows.
proc ev6_chip {dies} {
    set ev6 $::shared/data/ev6
    set rows [lmap row [lrange [split [read_file $ev6/gcc.ptrace] \n] 0 3] {join [lrepeat $dies $row]}]
    set chip [list -config $ev6/example.config -materials $ev6/example.materials \
        -power [write_file ev6.ptrace [join $rows \n]\n]]
    if {$dies == 1} {
        return [list {*}$chip -floorplan $ev6/ev6.flp]
    }
    file copy -force $ev6/ev6.flp [scratch ev6.flp]
    write_file vias.flp "south 0.016 0.0076 0 0\nvias 0.016 0.0003 0 0.0076 4e6 0.0058\nnorth 0.016 0.0081 0 0.0079\n"
    list {*}$chip -stack [layer_file {
        {0 Y Y 1.75e6 0.01 1.5e-4 ev6.flp} {1 Y N 4e6 0.25 2e-5 vias.flp}
        {2 Y Y 1.75e6 0.01 1.5e-4 ev6.flp} {3 Y N 4e6 0.25 2e-5 ev6.flp}
    } ev6.lcf]
}

# Raises an error unless a map's coolest, mean and hottest cells are these, in kelvin.
proc has_summary {map kelvin tolerance} {
    foreach key {min mean max} expected $kelvin {
        near [expr {[info_of $map $key] + 273.15}] $expected $tolerance $key
    }
}
