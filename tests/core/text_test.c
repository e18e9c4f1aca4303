#include <math.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

#include "base/limits.h"
#include "base/memory.h"
#include "formats/text/text.h"
#include "support.h"

/* The lines of some bytes, each followed by |; or the error. */
static const char *lines_of(const void *bytes, size_t size, Error *error)
{
    static char joined[256];
    TextReader reader;
    size_t used = 0;
    assert_ok(text_open_memory(&reader, "file", bytes, size, error), *error);
    joined[0] = '\0';
    while (text_next_line(&reader, error)) {
        used += format_text(joined + used, sizeof joined - used, "%.20s|", reader.line);
        used = used < sizeof joined - 32 ? used : 0;
    }
    const bool failed = reader.failed;
    text_close(&reader);
    return failed ? error->message : joined;
}

#define LINES(literal) lines_of(literal, sizeof(literal) - 1, &(Error){0})

START_TEST(encodings_and_line_ends_read_alike)
{
    const char *expected = "T \xc2\xb0||5|";
    ck_assert_str_eq(LINES("T \xc2\xb0\n\n5\n"), expected);
    ck_assert_str_eq(LINES("\xef\xbb\xbfT \xc2\xb0\r\n\r\n5"), expected);
    ck_assert_str_eq(LINES("T \xb0\r\r5\r"), expected);
    ck_assert_str_eq(LINES("\xff\xfeT\0 \0\xb0\0\r\0\n\0\n\0\x35\0"), expected);
    ck_assert_str_eq(LINES("\0T\0 \0\xb0\0\n\0\n\0\x35"), expected);
    ck_assert_str_eq(LINES("\xfe\xff\xd8\x3d\xde\x00"), "\xf0\x9f\x98\x80|");
    ck_assert_str_eq(LINES("\x80"), "\xe2\x82\xac|");
    ck_assert_str_eq(LINES(""), "");
    ck_assert_str_eq(LINES("ab\0"), "file:1: not a text file: it holds a NUL byte");
}
END_TEST

START_TEST(a_line_end_may_straddle_two_blocks)
{
    static char text[(1 << 16) + 2];
    memset(text, 'a', sizeof text);
    text[sizeof text - 3] = '\r';
    text[sizeof text - 2] = '\n';
    ck_assert_str_eq(lines_of(text, sizeof text, &(Error){0}), "aaaaaaaaaaaaaaaaaaaa|a|");
}
END_TEST

static size_t gzip(const char *text, size_t size, unsigned char *zipped, size_t room)
{
    z_stream stream = {.next_in = (const unsigned char *)text, .avail_in = (uInt)size};
    stream.next_out = zipped;
    stream.avail_out = (uInt)room;
    ck_assert_int_eq(deflateInit2(&stream, 9, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
    ck_assert_int_eq(deflate(&stream, Z_FINISH), Z_STREAM_END);
    deflateEnd(&stream);
    return room - stream.avail_out;
}

START_TEST(gzip_is_read_whole_or_refused)
{
    unsigned char zipped[128];
    char text[] = "one\ntwo\n";
    Error error;
    const size_t size = gzip(text, strlen(text), zipped, sizeof zipped);
    memcpy(zipped + size, zipped, size);
    ck_assert_str_eq(lines_of(zipped, 2 * size, &error), "one|two|one|two|");
    for (size_t cut = 2; cut < size; cut++) {
        ck_assert_str_eq(lines_of(zipped, cut, &error), "file:1: the gzip data is cut short");
    }
    zipped[size - 6] ^= 1;
    ck_assert_str_eq(lines_of(zipped, size, &error), "file:1: the gzip data is damaged");
}
END_TEST

START_TEST(limits_are_refusals)
{
    enum { MEGABYTE = 1 << 20, MEMBERS = GZIP_FREE_BYTES / MEGABYTE + 2 };
    static char text[MEGABYTE];
    static unsigned char zipped[MEMBERS * 2048];
    Error error;
    for (int with_line_ends = 0; with_line_ends < 2; with_line_ends++) {
        memset(text, 'a', sizeof text);
        text[0] = with_line_ends ? '\n' : 'a';
        const size_t size = gzip(text, sizeof text, zipped, 2048);
        for (size_t i = 1; i < MEMBERS; i++) {
            memcpy(zipped + i * size, zipped, size);
        }
        const char *message = lines_of(zipped, MEMBERS * size, &error);
        ck_assert_ptr_nonnull(strstr(message, with_line_ends ? "expands" : "longer than 16 MB"));
        ck_assert_int_eq(error.kind, ERROR_LIMIT);
    }
}
END_TEST

START_TEST(numbers_read_as_the_c_library_reads_them)
{
    Random random = {3};
    for (int trial = 0; trial < 5000; trial++) {
        char text[64];
        double parsed;
        const double value = ldexp(random_between(&random, -1, 1), trial % 200 - 100);
        format_text(text, sizeof text, "%.*g", 1 + trial % 17, value);
        ck_assert(parse_number(text, &parsed) && parsed == strtod(text, NULL));
        ck_assert(parse_number(exact_text(value).text, &parsed) && parsed == value);
    }
    const char *const wrong[] = {"", "-", ".", "1e", "1e999", "nan", "inf", "0x10", "1,5", "1 "};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        ck_assert_msg(!parse_number(wrong[i], &(double){0}), "read \"%s\"", wrong[i]);
    }
}
END_TEST

SUITE(text, encodings_and_line_ends_read_alike, a_line_end_may_straddle_two_blocks,
      gzip_is_read_whole_or_refused, limits_are_refusals, numbers_read_as_the_c_library_reads_them)
