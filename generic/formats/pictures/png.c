#include "formats/pictures/png.h"

#include <string.h>
#include <zlib.h>

#include "base/memory.h"

enum { CHUNK_HEAD = 8, CHUNK_FRAME = 12, HEADER_BYTES = 13, PALETTE_COLOUR = 3, FILTER_UP = 2 };

static uint8_t *put_word(uint8_t *at, size_t value)
{
    for (int shift = 24; shift >= 0; shift -= 8) {
        *at++ = (uint8_t)(value >> shift);
    }
    return at;
}

/* Frames the data that already stands at chunk + CHUNK_HEAD, and returns where the next begins. */
static uint8_t *seal_chunk(uint8_t *chunk, const char type[4], size_t size)
{
    memcpy(put_word(chunk, size), type, 4);
    return put_word(chunk + CHUNK_HEAD + size, crc32(0, chunk + 4, (uInt)size + 4));
}

static uint8_t *put_preamble(uint8_t *at, const Backdrop *image, const Palette *palette)
{
    static const uint8_t signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
    at = (uint8_t *)memcpy(at, signature, sizeof signature) + sizeof signature;
    uint8_t *data =
        put_word(put_word(at + CHUNK_HEAD, (size_t)image->width), (size_t)image->height);
    memcpy(data, (const uint8_t[]){8, PALETTE_COLOUR, 0, 0, 0}, 5);
    at = seal_chunk(at, "IHDR", HEADER_BYTES);
    data = at + CHUNK_HEAD;
    for (int level = 0; level < LEVELS; level++) {
        *data++ = palette->colours[level].red;
        *data++ = palette->colours[level].green;
        *data++ = palette->colours[level].blue;
    }
    return seal_chunk(at, "PLTE", 3 * LEVELS);
}

/* Each row as its difference from the one above, which a smooth map leaves near zero. */
static void filter_rows(const Backdrop *image, uint8_t *filtered)
{
    const uint8_t *level = image->levels;
    for (int y = 0; y < image->height; y++) {
        *filtered++ = FILTER_UP;
        for (int x = 0; x < image->width; x++, level++) {
            *filtered++ = (uint8_t)(*level - (y > 0 ? level[-image->width] : 0));
        }
    }
}

uint8_t *png_encode(const Backdrop *image, const Palette *palette, size_t *size, Error *error)
{
    const size_t filtered_size = ((size_t)image->width + 1) * (size_t)image->height;
    uLongf packed_size = compressBound(filtered_size);
    const size_t most = 8 + 4 * CHUNK_FRAME + HEADER_BYTES + 3 * LEVELS + packed_size;
    uint8_t *filtered = NULL, *png = NULL;
    if (ALLOCATE(filtered, filtered_size, error) && ALLOCATE(png, most, error)) {
        filter_rows(image, filtered);
        uint8_t *at = put_preamble(png, image, palette);
        if (compress(at + CHUNK_HEAD, &packed_size, filtered, filtered_size) == Z_OK) {
            *size = (size_t)(seal_chunk(seal_chunk(at, "IDAT", packed_size), "IEND", 0) - png);
        } else {
            error_set(error, ERROR_MEMORY, "out of memory while packing the heat map's image");
            free(png);
            png = NULL;
        }
    }
    free(filtered);
    return png;
}
