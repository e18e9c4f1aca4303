# Prints Tcl scripts as a C table.   usage: embed.tcl TOP library/NAME.tcl ...

set files [lassign $argv top]
puts "#include \"tcl/binding/library.h\"\n"

set entries {}
foreach file $files {
    set channel [open [file join $top $file] rb]
    binary scan [read $channel] cu* bytes
    close $channel

    # Bytes, since C11 promises only 4095 characters in a string literal.
    set variable script[llength $entries]
    puts "static const unsigned char $variable\[\] = {"
    puts "[regsub -all {((?:\d+,){24})} [join [list {*}$bytes 0] ,] \\1\n]};\n"
    lappend entries "    {\"[file rootname [string range $file 8 end]]\", $variable},"
}
puts "const LibraryScript library_scripts\[\] = {\n[join $entries \n]\n    {NULL},\n};"
