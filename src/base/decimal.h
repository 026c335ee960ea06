/*
 * People type 1.1 and 2.2 and expect 3.3, but the sum of those doubles is 3.3000000000000003. Here
 * a "decimal" is a double that is nearest to some number with at most six decimal places.
 */
#ifndef ORIENTEERING_BASE_DECIMAL_H
#define ORIENTEERING_BASE_DECIMAL_H

#include <math.h>
#include <stdbool.h>

#define DECIMAL_SCALE 1e6

/* Beyond this a double cannot hold six places, and only whole numbers count as decimals. */
#define MAX_DECIMAL 4e9

/* The nearest decimal. This never changes the order of two numbers. */
static inline double decimal_round(double value)
{
    return fabs(value) < MAX_DECIMAL ? rint(value * DECIMAL_SCALE) / DECIMAL_SCALE : value;
}

/* Infinities count as decimals. */
static inline bool is_decimal(double value)
{
    return value == (fabs(value) < MAX_DECIMAL ? decimal_round(value) : rint(value));
}

/* The sum of two decimals as a decimal, or else the usual sum. */
static inline double decimal_add(double a, double b)
{
    bool both = fmax(fabs(a), fabs(b)) < MAX_DECIMAL && is_decimal(a) && is_decimal(b);
    return both ? (rint(a * DECIMAL_SCALE) + rint(b * DECIMAL_SCALE)) / DECIMAL_SCALE : a + b;
}

/*
 * The least power of ten, from `scale` up, that makes the value whole. It is 0 if the value is no
 * decimal or if `scale` is 0, so that it can be carried through a list of values.
 */
static inline double decimal_scale(double value, double scale)
{
    if (scale == 0 || value == rint(value))
        return scale;
    while (scale <= DECIMAL_SCALE && rint(value * scale) / scale != value)
        scale *= 10;
    return scale <= DECIMAL_SCALE ? scale : 0;
}

#endif
