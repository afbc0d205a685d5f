#include "support/unit.h"

#include "text/table/table.h"

/* The rows as "a b|c d|", then the message if there is one. */
static void read_table(text *out, text *notes, const char *content, size_t length, slong columns,
                       char mark) {
    kn_error error = {{0}};
    table_reader *reader = NULL;
    table_request request = {.parameters = 1, .values = columns > 0 ? columns - 1 : ANY_VALUES};
    kn_status status = table_open_source(&reader, source_of_bytes(content, length, "t", NULL),
                                         request, &(read_options){.decimal_mark = mark}, &error);
    table_row row = {0};
    while (status == KN_OK && (status = table_next(&row, reader, &error)) == KN_OK && row.cells) {
        for (slong i = 0; i < row.count; i++) {
            text_printf(out, "%s%c", row.cells[i], i + 1 < row.count ? ' ' : '|');
        }
    }
    if (status == KN_OK) {
        table_notes(notes, reader);
    } else {
        text_add(out, error.message);
    }
    table_close(reader);
}

static void expect_marked(const char *content, slong columns, char mark, const char *rows) {
    text out = {0};
    read_table(&out, NULL, content, strlen(content), columns, mark);
    cr_expect_str_eq(text_string(&out), rows, "%s\ngave %s", content, text_string(&out));
    text_free(&out);
}

static void expect_rows(const char *content, slong columns, const char *rows) {
    expect_marked(content, columns, 0, rows);
}

static void expect_refusal(const char *content, slong columns, const char *words) {
    text out = {0};
    read_table(&out, NULL, content, strlen(content), columns, 0);
    cr_expect_not_null(strstr(text_string(&out), words), "%s\ngave %s", content, text_string(&out));
    text_free(&out);
}

Test(table, every_dialect_gives_the_same_rows) {
    static const char *const tables[] = {
        "0.5,-1.25\n2,3e-4\n",
        "0.5,-1.25\r\n2,3E-4",
        "0.5,-1.25\r2,3D-4\r\x1a",
        "\xef\xbb\xbfx,y\n0.5, -1.25\n2 , 3d-4\n",
        "   0.5    -1.25 \n\t2 \t 3e-4\n",
        "0.5\t-1.25\n2\t\t3e-4\n",
        "x;f(x)\n0,5;-1,25\n2;3e-4\n",
        "0,5\t-1,25\n2\t3e-4\n",
        "0,5 -1,25\n2 3e-4\n",
        "\"0,5\",\"-1,25\"\n2,3e-4\n",
        "\"x\",\"y\"\n\"0.5\",\" -1.25\"\n'2',=\"3e-4\"\n",
        "Results of run 3\n\nx,y\n0.5,-1.25\n,\n2,3e-4\n\n",
        "Results of run 3\n0.5 -1.25\n2 3e-4\n",
        "degree,3\nx,y\n0.5,-1.25\n2,3e-4\n",
        "sep=;\nx;y\n0.5;-1.25\n2;3e-4\n",
        "# x y\n0.5 -1.25 # first\n% more\n2 3e-4\n",
        ",x,y\n0,0.5,-1.25\n1,2,3e-4\n",
        ",0,1\n0,0.5,-1.25\n1,2,3e-4\n",
        "\"\",\"x\",\"y\"\n\"1\",0.5,-1.25\n\"2\",2,3e-4\n",
        "\"x\" \"y\"\n\"1\" 0.5 -1.25\n\"2\" 2 3e-4\n",
        "\"\",\"x\",\"y\"\n\"a\",0.5,-1.25\n\"b\",2,3e-4\n",
        ",,\n,x,y,\n,0.5,-1.25,\n,2,3e-4,\n",
        "| x | y |\n|---|---|\n| 0.5 | -1.25 |\n| 2 | 3e-4 |\n",
        "[[0.5 -1.25]\n [2 3e-4]]\n",
        "(np.float64(0.5), \u22121.25)\n(2, 3*^-4)\n",
        "0.5 -1.25;\n2 3e-4,\n",
        "value,x\n-1.25,0.5\n3e-4,2\n",
        ",y,x\n0,-1.25,0.5\n1,3e-4,2\n",
        "x,u\n0.5,-1.25\n2,3e-4\n",
        "```\n\"0.5,-1.25\"\n2,3e-4\n```\n",
        "2026-01-02\nx,y\n0.5,-1.25\n2,3e-4\n",
        "0.5:-1.25\n2:3e-4\n",
        "x,y\n0.5,-1.25\nx,y\n2,3e-4\n",
    };
    for (slong i = 0; i < LENGTH_OF(tables); i++) {
        expect_rows(tables[i], 2, "0.5 -1.25|2 3e-4|");
        expect_rows(tables[i], 0, "0.5 -1.25|2 3e-4|");
    }
}

Test(table, values_that_are_not_finite_reach_the_caller) {
    expect_rows("0,NaN\n1,\n2,NA\n3,-nan(ind)\n4,1.#QNAN0\n5,#N/A\n6,\"\"\n", 2,
                "0 nan|1 nan|2 nan|3 nan|4 nan|5 nan|6 nan|");
    expect_rows("Inf\n-Infinity\n+inf\n-1.#INF00\n\u221e\n#NUM!\n", 1,
                "inf|-inf|inf|-inf|inf|nan|");
    expect_rows("0\t\n1\t2\n", 2, "0 nan|1 2|");
    expect_rows("x,y\n0,\n1,\n", 0, "0 nan|1 nan|");
}

Test(table, the_header_picks_the_columns) {
    expect_rows("x,y,t\n1,2,3\n", 3, "3 1 2|");
    expect_rows("value1,value0,x\n1,2,3\n", 3, "3 2 1|");
    expect_refusal("z,v,u\n1,2,3\n", 3, "--columns u,v,z"); /* a curve has one parameter */
    expect_rows("x,y,u\n1,2,3\n", 3, "1 2 3|");
    expect_rows("x,y,remark\n1,2,good\n3,4,\n", 2, "1 2|3 4|");
    expect_rows("case,x,y\na,1,2\nb,3,4\n", 2, "1 2|3 4|");
    expect_rows("x;y\n1 234,5;-1'000\n", 2, "1234.5 -1000|");
    expect_refusal("x,y,error\n1,2,0.5\n", 2, "expected 2 columns, but found 3");
}

Test(table, exact_spellings_pass_through) {
    expect_rows("1/3,0x1.8dp-3\n0.1-100,1.0D0\n", 2, "1/3 0x1.8dp-3|0.1e-100 1.0e0|");
    expect_rows("u:v,z\n1/3:0.5,7\n", 3, "1/3 0.5 7|");
}

Test(table, a_first_row_with_a_slip_is_no_header) {
    expect_rows("0.5,abc\n1,2\n", 2, "0.5 abc|1 2|");
    expect_rows("abc,0.5\n1,2\n", 2, "abc 0.5|1 2|");
    expect_rows("x\nabout 0\n1\n", 1, "about 0|1|");
    expect_rows("x\n\uff10\uff0e5\n\"\"\n", 1, "0.5|nan|");
    expect_rows("O.5\n1\n", 1, "O.5|1|");
    expect_rows("x\n0.5x\n1\n", 1, "0.5x|1|");
    expect_rows("O,l.5\n1,2\n", 2, "O l.5|1 2|");
    expect_refusal("0.5 1\n1,2\n3,4\n", 2, "t: line 1: expected 2 columns, but found 1");
}

Test(table, what_is_ambiguous_is_refused) {
    expect_refusal("1,234\t5\n", 2, "line 1: '1,234' is ambiguous");
    expect_marked("1,234\t5\n", 2, ',', "1.234 5|");
    expect_marked("1,234\t5\n", 2, '.', "1234 5|");
    expect_refusal("0,5;1.234\n", 2, "'1.234' is ambiguous");
    expect_rows("0,5;1.234,5\n", 2, "0.5 1234.5|");
    expect_refusal("0,5;1\n0.25;1\n", 2, "line 2: '0.25' is not a number with a decimal comma");
    expect_refusal("0,5\n0,75\n", 1, "--decimal comma");
    expect_marked("0,5\n0,75\n", 1, ',', "0.5|0.75|");
    expect_rows("x\n0,5\n0,75\n", 1, "0.5|0.75|");
    expect_refusal("0,0.5,1\n1,0.75,2\n", 2, "--index yes");
    expect_refusal(",y\n0,0.5\n1,0.75\n", 2, "found 1 after the index");
    expect_refusal("1,2\n\n3,4,5\n", 0, "line 3: expected 2 columns, but found 3");
    expect_refusal("1,\"2\n", 2, "quote");
    expect_refusal("PK\3\4", 2, "zip archive");
}

Test(table, notes_name_what_was_passed_over) {
    const char *content = "Run\n,x\n# c\n\n0,0.5\n";
    text out = {0};
    text notes = {0};
    read_table(&out, &notes, content, strlen(content), 1, 0);
    cr_expect_str_eq(text_string(&notes),
                     "t: line 1 is taken as a title: 'Run'\nt: line 2 is taken as a header: ',x'\n"
                     "t: the first column is taken as an index\n"
                     "t: of 2 columns, the parameter is 2 (x); --columns picks others\nt: passed "
                     "over 1 comment line\n"
                     "t: passed over 1 empty row\n");
    text_free(&out);
    text_free(&notes);
}

/* Long enough that line ends and surrogate pairs straddle the chunks of the source. */
Test(table, long_tables_in_utf16) {
    for (int variant = 0; variant < 4; variant++) {
        bool big_endian = variant % 2;
        text plain = {0};
        text expected = {0};
        for (int i = 0; i < 20000; i++) {
            text_printf(&plain, "%d.5,  %d%s\r\n", i, -i, i % 2 ? " # <>" : "");
            text_printf(&expected, "%d.5 %d|", i, -i);
        }
        text wide = {0};
        text_add(&wide, variant < 2 ? "" : big_endian ? "\xfe\xff" : "\xff\xfe");
        for (const char *at = text_string(&plain); *at != '\0'; at++) {
            int unit = *at == '<' ? 0xD83D : *at == '>' ? 0xDE00 : *at;
            text_add_char(&wide, (char)(big_endian ? unit >> 8 : unit), 1);
            text_add_char(&wide, (char)(big_endian ? unit : unit >> 8), 1);
        }
        text notes = {0};
        read_table(text_reset(&plain), &notes, wide.data, (size_t)wide.length, 2, 0);
        cr_expect(strcmp(text_string(&plain), text_string(&expected)) == 0);
        cr_expect_str_empty(text_string(&notes));
        text_free(&plain);
        text_free(&expected);
        text_free(&wide);
    }
}
