/* The scales are paths through Oklab (Ottosson, 2020), where distance is seen difference. */
#include "view/colour.h"

#include "base/format.h"
#include "base/numeric.h"

static double cube(double value)
{
    return value * value * value;
}

static uint8_t gamma_encoded(double light)
{
    light = clamp(light, 0, 1);
    const double value = light < 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
    return (uint8_t)lround(255 * value);
}

static Colour from_oklab(double lightness, double chroma, double hue_degrees)
{
    const double a = chroma * cos(hue_degrees * M_PI / 180);
    const double b = chroma * sin(hue_degrees * M_PI / 180);
    const double l = cube(lightness + 0.3963377774 * a + 0.2158037573 * b);
    const double m = cube(lightness - 0.1055613458 * a - 0.0638541728 * b);
    const double s = cube(lightness - 0.0894841775 * a - 1.2914855480 * b);
    return (Colour){gamma_encoded(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                    gamma_encoded(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                    gamma_encoded(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s), 0xff};
}

Colour scale_colour(ColourScale scale, double fraction)
{
    const double t = clamp(fraction, 0, 1) * (scale == SCALE_DARK_HEAT ? 0.5 : 1);
    if (scale != SCALE_ARRIVAL) {
        return from_oklab(blend(0.23, 0.90, t), 0.07 + 0.10 * sin(2.5 * t), blend(280, 455, t));
    }
    const double off_time = fabs(2 * t - 1);
    return from_oklab(blend(0.98, 0.64, off_time), 0.18 * off_time, t < 0.5 ? 250 : 148);
}

Palette scale_palette(ColourScale scale)
{
    Palette palette;
    for (int level = 0; level < LEVELS; level++) {
        palette.colours[level] = scale_colour(scale, level / (LEVELS - 1.0));
    }
    return palette;
}

ColourText colour_text(Colour colour)
{
    ColourText result;
    format_text(result.text, sizeof result.text, "#%02x%02x%02x", colour.red, colour.green,
                colour.blue);
    return result;
}
