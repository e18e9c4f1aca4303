/* One table, saved in many ways. */
#include "support.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "formats/text/table.h"

static const Column columns[] = {
    {"name|pin"}, {"x", length_units}, {"load|cap", capacitance_units}, {"delay", time_units, true},
    {NULL},
};

/* The rows as "name x load delay;" or the error's message. */
static Error summary_of(const char *text)
{
    TextReader reader;
    Table table = {.reader = &reader};
    Error error, rows = {0};
    bool ok = text_open_memory(&reader, "t", text, strlen(text), &error) &&
              table_start(&table, columns, &error);
    for (size_t used = 0; ok && table_next_row(&table, &error);) {
        double x = NAN, load = NAN, delay = 0;
        ok = table_value(&table, 1, &x, &error) && table_value(&table, 2, &load, &error) &&
             table_value(&table, 3, &delay, &error);
        used += format_text(rows.message + used, MESSAGE_SIZE - used, "%s %g %g %g;",
                            table_text(&table, 0), x, load, delay);
    }
    ok = ok && !reader.failed;
    table_free(&table);
    text_close(&reader);
    return ok ? rows : error;
}

START_TEST(every_form_reads_alike)
{
    static const char *const forms[] = {
        "name,x,load,delay\na,1500,2.5,\nb[3],-20,4,7\n",
        "a,1500,2.5\nb[3],-20,4,7",
        "Sinks of core 2\n\n,,,\nDELAY (ns);Cap [pF];Pin;X "
        "(mm)\n;0,0025;a;1,5\n;;;\n0,007;0,004;b[3];-0,02\n",
        "sep=;\nname;x;load;delay\na;1.500,0;2,5\nb[3];\u221220;4;7\n",
        "name\tx (\u00b5m)\tnote\tload_fF\tdelay/ps\na\t1500\t\t2,5\nb[3]\t-20\tx, y\t4\t7\n",
        "# name x [m] load [F] delay\n  a  1.5e-3 2.5e-15\n# a remark\nb[3] -2e-5 4e-15 7\n",
        "\"name\",\"x\",\"load\",\"delay\"\n\"a\",\"1500\",\"2,5\",\"\"\n \"b[3]\" , -20 , 4 , 7 "
        ",\n",
        "name,\tx,\tload,\tdelay\na,\t1500,\t2.5\nb[3],\t-20,\t4,\t7\n",
        "a 1500 2,5\nb[3] -20 4 7\n",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const Error got = summary_of(forms[i]);
        ck_assert_msg(strcmp(got.message, "a 1500 2.5 0;b[3] -20 4 7;") == 0, "form %zu: %s", i,
                      got.message);
    }
}

START_TEST(names_stay_text)
{
    const Error got =
        summary_of("name,x,load\n\"a,\"\"b\"\"\nc\",1,2\n'=1+1,3,4\n$x[exit]\",5,6\n");
    ck_assert_str_eq(got.message, "a,\"b\"\nc 1 2 0;=1+1 3 4 0;$x[exit]\" 5 6 0;");
}

START_TEST(faults_are_named)
{
    static const char *const cases[][2] = {
        {"name,x,load\na,1,5,2,5\n", "t:2: 5 fields under a header of 3"},
        {"name,x,load\na,1,nan\n", "t:2: expected a number in field 3"},
        {"name,x,load\na,1\n", "t:2: expected a number in field 3"},
        {"name,x (furlong),load\n", "t:1: the unit of \"x (furlong)\""},
        {"name,x,x,load\n", "t:1: two columns"},
        {"name,load,abscissa\na,1,2\n", "t:1: the header has no x column"},
        {"who,where,what\na,1,2\n", "t:2: found no header"},
        {"name;x;load\na;1.5;2\nb;1,250;2\n", "t:3: \"1,250\" follows"},
        {"name,x,load\n\"a,1,2\nb,1,2\n", "t:3: a quote is never closed"},
        {"a 1 2.25\nb 1 2.25\nc 1 2.20\nd 1 2.25\ne 1 2.25\nf 1 2.25\ng 1 2.25\nh 1 2.25\ni 1 2.2",
         "t:9: the file is cut"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Error got = summary_of(cases[i][0]);
        ck_assert_msg(strstr(got.message, cases[i][1]), "case %zu: %s", i, got.message);
    }
}

SUITE(table, every_form_reads_alike, names_stay_text, faults_are_named)
