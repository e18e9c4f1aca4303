/* The host may have set a locale that writes 1.5 as 1,5. Each test runs in a process of its own. */
#include "support.h"

#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

#include "base/memory.h"
#include "formats/maps/map_file.h"

extern char **environ;

static bool run(char *const words[])
{
    pid_t child;
    int status;
    return posix_spawnp(&child, words[0], NULL, NULL, words, environ) == 0 &&
           waitpid(child, &status, 0) == child && status == 0;
}

/* Few systems have such a locale installed, so it is compiled into `folder` if need be. */
static bool use_decimal_comma(const char *folder)
{
    char path[128];
    format_text(path, sizeof path, "%s/de_DE", folder);
    return setlocale(LC_ALL, "de_DE.UTF-8") ||
           (run((char *[]){"localedef", "-i", "de_DE", "-f", "ISO-8859-1", path, NULL}) &&
            setenv("LOCPATH", folder, 1) == 0 && setlocale(LC_ALL, "de_DE"));
}

static void read_and_write_map(const char *folder)
{
    /* So many digits take the C library's path through the number reader. */
    static const char text[] = "40.5 50.250000000000000000\n";
    const MapRequest request = {MAP_DETECT,
                                {0, 0, 3, 1},
                                .temperature_unit = NONE,
                                .length_unit = NONE,
                                .first_row = ROWS_UNSTATED};
    char path[128];
    Error error;
    TextReader reader;
    assert_ok(text_open_memory(&reader, "map", text, strlen(text), &error), error);
    ThermalMap *map = map_read(&reader, &request, NULL, &error);
    assert_ok(map != NULL, error);
    text_close(&reader);

    format_text(path, sizeof path, "%s/map.csv", folder);
    Output *output = output_open(path, &error);
    assert_ok(output != NULL, error);
    map_write_csv(map, output);
    map_release(map);
    assert_ok(output_close(output, true, &error) &&
                  text_open_within(&reader, path, (WorkSpan){0}, &error),
              error);
    const char *const lines[] = {"x (um),y (um),temperature (C)", "0.75,0.5,40.5",
                                 "2.25,0.5,50.25"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_ok(text_next_line(&reader, &error), error);
        ck_assert_str_eq(reader.line, lines[i]);
    }
    text_close(&reader);
}

START_TEST(a_decimal_comma_changes_nothing)
{
    char folder[] = "/tmp/thermoclock-locale-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    if (use_decimal_comma(folder)) {
        read_and_write_map(folder);
        ck_assert_double_eq(strtod("1,5", NULL), 1.5); /* it was in force, and still is */
        ck_assert_ptr_nonnull(setlocale(LC_ALL, "C"));
    } else {
        (void)fputs("locale: skipped, for want of a locale with a decimal comma\n", stderr);
        ck_assert_ptr_null(getenv("THERMOCLOCK_NO_SKIPS"));
    }
    ck_assert(run((char *[]){"rm", "-r", folder, NULL}));
}

SUITE(locale, a_decimal_comma_changes_nothing)
