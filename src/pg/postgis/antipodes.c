#include "postgres.h"

#include "miscadmin.h"

#include "pg/postgis/antipodes.h"

/* This tolerance in degrees is somewhat wider than PostGIS's own test for opposite points. */
#define OPPOSITE_TOLERANCE 1e-10

/* The two parts of a leg may be nanometres longer than the whole. We then try another cut. */
#define CUTS_TO_TRY 100
#define CUT_STEP 0.001

static bool are_opposite(const double *a, const double *b)
{
    if (fabs(a[1] + b[1]) > OPPOSITE_TOLERANCE)
        return false;
    return fabs(fabs(a[0] - b[0]) - 180) * cos(a[1] * M_PI / 180) <= OPPOSITE_TOLERANCE;
}

static void cut_legs(const Spheroid *spheroid, const Line *line, double share, Line *cut)
{
    int count = 0;
    for (int i = 0; i < line->count; i++) {
        const double *from = line_vertex(line, Max(i - 1, 0)), *to = line_vertex(line, i);
        if (are_opposite(from, to)) {
            double *inner = line_vertex(cut, count++);
            spheroid_interpolate(spheroid, from, to, share, inner);
            if (line->dimensions == 3)
                inner[2] = from[2] + share * (to[2] - from[2]);
        }
        memcpy(line_vertex(cut, count++), to, line->dimensions * sizeof(double));
        CHECK_FOR_INTERRUPTS();
    }
}

static double measure(const Spheroid *spheroid, const Line *line)
{
    double length = 0;
    for (int i = 1; i < line->count; i++) {
        const double *from = line_vertex(line, i - 1), *to = line_vertex(line, i);
        double ground = spheroid_distance(spheroid, from, to);
        double climb = line->dimensions == 3 ? to[2] - from[2] : 0;
        length += sqrt(climb * climb + ground * ground);
        CHECK_FOR_INTERRUPTS();
    }
    return length;
}

Line split_antipodal_legs(Call *call, Line line)
{
    const Problem *problem = &call->problem;
    Line cut = line;
    for (int i = 1; i < line.count; i++)
        cut.count += are_opposite(line_vertex(&line, i - 1), line_vertex(&line, i));
    if (cut.count == line.count)
        return line;

    cut.places = call_alloc(call, cut.count, cut.dimensions * sizeof(double));
    for (int attempt = 0; attempt < CUTS_TO_TRY; attempt++) {
        cut_legs(problem->spheroid, &line, 0.5 + attempt * CUT_STEP, &cut);
        if (!problem->round_legs)
            cut.length = measure(problem->spheroid, &cut);
        if (cut.length <= problem_budget(problem))
            return cut;
    }
    ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
            errmsg("a leg between antipodal points cannot be drawn within the budget"),
            errhint("Raise the budget by a micrometre."));
}
