/* The pictures' colours. */
#pragma once

#include <stdint.h>

typedef struct {
    uint8_t red, green, blue; /* sRGB */
    uint8_t opacity;          /* 0 draws nothing */
} Colour;

#define PAPER ((Colour){0x14, 0x16, 0x1d, 0xff})
#define INK ((Colour){0xf2, 0xf4, 0xf8, 0xff})
#define FAINT_INK ((Colour){0x9a, 0xa3, 0xb5, 0xff})
#define ACCENT ((Colour){0x4f, 0xe0, 0xe6, 0xff})
#define GATE_INK ((Colour){0xc7, 0xa2, 0xff, 0xff})
#define WARNING_INK ((Colour){0xf5, 0xc4, 0x51, 0xff})
#define REMOVAL_INK ((Colour){0xff, 0x6b, 0x81, 0xff})
#define DEEP_ACCENT ((Colour){0x1c, 0x74, 0x86, 0xff})

static inline Colour translucent(Colour colour, double opacity)
{
    colour.opacity = (uint8_t)(colour.opacity * opacity);
    return colour;
}

/* Equal steps along a scale look equal. Heat and arrival share no hue, since one is drawn over the
 * other. */
typedef enum {
    SCALE_HEAT,      /* indigo to yellow, ever lighter */
    SCALE_ARRIVAL,   /* blue when early, white on time, green when late */
    SCALE_DARK_HEAT, /* the darker half of the first, under marks too small for an outline */
} ColourScale;

/* `fraction` is held between 0 and 1. */
Colour scale_colour(ColourScale scale, double fraction);

enum { LEVELS = 256 };

typedef struct {
    Colour colours[LEVELS];
} Palette;

Palette scale_palette(ColourScale scale);

typedef struct {
    char text[8];
} ColourText;

/* As #rrggbb. */
ColourText colour_text(Colour colour);
