# A routed design under a hot spot: what the heat costs, where, and the ECO that repairs the clock.
#
#   tclsh repair.tcl ?FOLDER?    writes the design and the ECO's script there, by default in small_chip

package require thermoclock
source [file join [file dirname [info script]] small_chip.tcl]

set folder [expr {$argc ? [lindex $argv 0] : "small_chip"}]
set design [chip_design read {*}[small_chip::write $folder] -tcr 0.004 -gate_tc 0.002]
set busy [thermal_map grid -die {0 0 248 200} -rows {{40 100} {60 45}}]
set scenarios [list $busy 45]

set tree [clock_tree extract $design -net clk]
puts "A small routed design, busy and idle: [clock_report $tree -scenarios $scenarios -levels 0]\n"

puts "Heat causes most skew at these branch points:"
foreach branch [dict get [clock_branches $tree -temperature $busy -count 3] branches] {
    dict with branch {
        puts [format "  %6.2f ps on net %s, at (%.1f, %.1f) um" $skew $net {*}$point]
    }
}

set eco [clock_eco repair $design -net clk -scenarios $scenarios]
set result [$eco info]
dict with result {
    puts [format "\nAn ECO of %d changes takes the worst skew from %.2f to %.2f ps, with the changed wires estimated:" \
              $changes $before $after]
    puts "  $added added, $removed removed, $resized resized, $moved moved, $reconnected reconnected"
}
$eco write tcl [set script [file join $folder changes.tcl]] -host openroad
puts "Its script for OpenROAD is $script."
