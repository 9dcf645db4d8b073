// The pattern of src/bin/features/log.rs for re2c. The text ends in a NUL, so there is no bounds check.
#include <stddef.h>

unsigned long long re2c_log(const unsigned char *YYCURSOR) {
    const unsigned char *YYMARKER, *a0, *a1, *b0, *b1, *c0, *c1, *d0, *d1, *e0, *e1, *f0, *f1, *g0, *g1, *h0, *h1, *i0, *i1;
    /*!stags:re2c format = 'const unsigned char *@@;'; */
    unsigned long long sum = 0;
    for (;;) {
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;
        word = [^ \n\x00]+;
        quoted = [^"\n\x00]*;

        @a0 word @a1 " " word " " @b0 word @b1 " [" @c0 [^\]\n\x00]+ @c1 "] \""
        @d0 [A-Z]+ @d1 " " @e0 word @e1 " HTTP/" [0-9.]+ "\" " @f0 [0-9]{3} @f1 " " ("-" | @g0 [0-9]+ @g1)
        " \"" @h0 quoted @h1 "\" \"" @i0 quoted @i1 "\"\n" {
            sum += (a1 - a0) + (b1 - b0) + (c1 - c0) + (d1 - d0) + (e1 - e0) + (f1 - f0) + (g1 - g0) + (h1 - h0) + (i1 - i0);
            continue;
        }
        * { return sum; }
    */
    }
}
