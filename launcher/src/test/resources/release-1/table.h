/* The effect-aware table, exported by Pullwise 0.1.0. C99 or C++. */
#ifndef PULLWISE_TABLE_H
#define PULLWISE_TABLE_H

#define PULLWISE_LEVELS 4
#define PULLWISE_MAX_AGE 8

/* The last row also serves every greater age. */
#define PULLWISE_ROWS 4

static const double pullwise_chances[] = { 0.0, 1.0, 0.18310861854214572 };

/* [age - 1][level], as an index into pullwise_chances: 0 is silent and 1 pulls. */
static const unsigned char pullwise_table[PULLWISE_ROWS][PULLWISE_LEVELS] = {
    { 0, 0, 0, 0 },
    { 0, 0, 0, 1 },
    { 2, 1, 1, 1 },
    { 1, 1, 1, 1 },
};

/*
 * Decides one slot.
 *   age    1 after a slot in which an update arrived, and one more after any other
 *   level  that of the last update, from 0 to PULLWISE_LEVELS - 1
 *   coin   a fresh random number from [0, 1)
 */
static inline int should_pull(unsigned long age, unsigned level, double coin) {
    unsigned long row = age < 1 ? 0 : age > PULLWISE_ROWS ? PULLWISE_ROWS - 1 : age - 1;
    unsigned column = level < PULLWISE_LEVELS ? level : PULLWISE_LEVELS - 1;
    return coin < pullwise_chances[pullwise_table[row][column]];
}

/* The readings that part the levels, in the sensor's own units. */
static const double pullwise_edges[PULLWISE_LEVELS - 1] = { -1.5, 0.0, 2.0 };

/* A reading on an edge belongs to the level above it. */
static inline unsigned pullwise_level(double reading) {
    unsigned level = 0;
    while (level < PULLWISE_LEVELS - 1 && reading >= pullwise_edges[level]) {
        level++;
    }
    return level;
}

#endif
