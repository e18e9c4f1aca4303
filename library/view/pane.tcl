# A canvas that shows a snapshot's picture. It holds one image and some labels, whatever the tree.

oo::class create ::thermoclock::view::Pane {
    variable canvas photo snapshot drawing

    constructor {path} {
        namespace path [list {*}[namespace path] ::thermoclock::view]
        set canvas [canvas $path -width 640 -height 700 -background [colour paper] \
                        -highlightthickness 0 -takefocus 1]
        set photo [image create photo [namespace current]::picture]
        set drawing {}
        $canvas create image 0 0 -anchor nw -image $photo
    }

    destructor {
        catch {image delete $photo} ;# it is gone already if Tk is
    }

    method canvas {} {return $canvas}
    method drawn {} {expr {$drawing ne ""}}

    method size {} {
        concat {*}[lmap side {width height} {
            set pixels [winfo $side $canvas]
            list -$side [expr {max(200, min(8192, $pixels > 1 ? $pixels : [winfo req$side $canvas]))}]
        }]
    }

    method draw {subject framing} {
        set snapshot $subject
        set size [my size]
        set drawing [$snapshot draw {*}$size {*}$framing]
        if {[list -width [image width $photo] -height [image height $photo]] ne $size} {
            $photo configure {*}$size
        }
        $photo put [dict get $drawing image] -format ppm
        dict unset drawing image

        $canvas delete label
        foreach label [dict get $drawing labels] {
            dict with label {
                $canvas create text $at -text $text -fill $colour -font [typeface $size $bold] \
                    -anchor [dict get {start w middle center end e} $anchor] -tags label
            }
        }
    }

    # What is at a pixel. Nothing is, between a change and the drawing that follows it.
    method pick {x y} {
        expr {[namespace which $snapshot] eq "" ? "" : [$snapshot pick [list $x $y]]}
    }

    # Empty off the map, without heat, or while `pick` finds nothing.
    method temperature {point} {
        expr {[namespace which $snapshot] eq "" ? "" : [$snapshot temperature $point]}
    }

    method zoom {} {dict get $drawing zoom}

    method to_die {x y} {
        lassign [dict get $drawing origin] x0 y0
        list [expr {($x - $x0) / [my zoom]}] [expr {($y0 - $y) / [my zoom]}]
    }

    method to_pixel {x y} {
        lassign [dict get $drawing origin] x0 y0
        list [expr {$x0 + $x * [my zoom]}] [expr {$y0 - $y * [my zoom]}]
    }

    # The part of the die that the frame holds.
    method view {} {
        lassign [dict get $drawing frame] left top right bottom
        concat [my to_die $left $bottom] [my to_die $right $top]
    }
}
