/* The name of a value, such as points[7] or geom of stop 7. Its text is made only for an error. */
#ifndef ORIENTEERING_PG_INPUT_LABEL_H
#define ORIENTEERING_PG_INPUT_LABEL_H

#include "postgres.h"

typedef struct {
    const char *name;
    enum {
        LABEL_ARGUMENT,
        LABEL_ELEMENT,
        LABEL_COLUMN
    } form;
    int64 number;
    const char *row; /* for a column, the word for a row, such as "stop" */
} Label;

char *label_text(Label label);

/* A number as SQL prints it, for a message. */
char *number_text(double number);

/* Refuses an amount that is negative or not finite, and turns -0 into 0. */
double checked_amount(double amount, Label label);

/* The same for a budget or a capacity, which may be infinite. */
double checked_limit(double limit, Label label);

double checked_speed(double speed, Label label);

#endif
