/* Numbers as text. */
#ifndef CORE_NUMBER_H
#define CORE_NUMBER_H

enum { NUMBER_SIZE = 40 };

/* What printf's %.*g gives, except that -0 is 0. Needs NUMBER_SIZE bytes; returns the end of the
 * text, which is not terminated. */
char *number_write(char *out, double x, int digits);

typedef struct {
    char text[NUMBER_SIZE];
} NumberText;

NumberText number_text(double x, int digits);

/* With as few digits as read back exactly. */
NumberText number_exact(double x);

/* To so many digits, but without an exponent unless it is huge or tiny. */
NumberText number_rounded(double x, int digits);

#endif
