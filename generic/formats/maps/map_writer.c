/* Maps in the forms that other tools, and map_read, take in. */
#include "base/units.h"
#include "formats/maps/map_file.h"

void map_write_hotspot(const ThermalMap *map, Output *output)
{
    const size_t rows = map->y.count, columns = map->x.count;
    output_text(output, "Layer 0:\n");
    for (size_t row = 0; row < rows && !output_failed(output); row++) {
        for (size_t column = 0; column < columns; column++) {
            output_format(output, "%zu\t%.6f\n", row * columns + column,
                          map_even_cell(map, rows - 1 - row, column) + ZERO_CELSIUS);
        }
    }
}

void map_write_csv(const ThermalMap *map, Output *output)
{
    output_text(output, "x (um),y (um),temperature (C)\n");
    for (size_t row = 0; row < map->y.count && !output_failed(output); row++) {
        const NumberText y = exact_text(map->y.centres[row]);
        for (size_t column = 0; column < map->x.count; column++) {
            output_format(output, "%s,%s,%s\n", exact_text(map->x.centres[column]).text, y.text,
                          exact_text(map->celsius[row * map->x.count + column]).text);
        }
    }
}
