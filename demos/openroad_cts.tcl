# Clock tree synthesis for a hot spot, inside OpenROAD. Load a placed design with its libraries, set `clock` to its
# clock's port, and source this in place of clock_tree_synthesis and detailed_placement.
package require thermoclock

set design [chip_design host -tcr 0.0035 -gate_tc 0.0015]
set busy [thermal_map grid -die [dict get [$design info] die] -rows {{55 60 55} {60 100 65} {55 65 60}}]
set eco [clock_eco synthesize $design -net $clock -scenarios [list $busy 45]]
$eco apply
check_placement
set info [$eco info]
dict with info {
    puts [format "%d cells, for a worst skew of %.1f ps before routing" $added $after]
}
