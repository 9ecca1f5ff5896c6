#include "support/check.h"
#include "well/survey.h"

#include <string.h>

#define DEGREE (M_PI / 180)
#define HEADER "MD (m),Inc,Azi\n"
#define LAS "~Version\nVERS. 2.0 : x\n"
#define CURVES                                                                                     \
    "~Well\nNULL. -1.5 : x\n~Curve\nDEPT.F : depth\nGR.GAPI :\nDEVI.DEG :\nHAZI .DEG :\n~A\n"

static dmc_arena arena;

static dmc_survey read_well(const char *text, const char *unit, double guess)
{
    dmc_survey survey;
    dmc_error error;
    if (dmc_survey_read(&arena, "s.csv", text, unit, guess, &survey, &error) != DMC_OK)
        fail_msg("%s\ngave: %s", text, error.message);
    return survey;
}

/* Every text below is this hole, in feet. */
static void assert_the_hole(const char *text, dmc_survey survey, const char *warning)
{
    static const double hole[][3] = {{0, 0, 0}, {1000, 2.5, 40}, {2000, 32.5, 40}};
    if (survey.count != 3 || survey.table.warning_count != (warning != NULL) ||
        (warning && !strstr(survey.table.warnings[0], warning)))
        fail_msg("%s\ngave %d stations and %d warnings: %s", text, survey.count,
                 survey.table.warning_count,
                 survey.table.warning_count ? survey.table.warnings[0] : "");
    for (int i = 0; i < 3; i++) {
        const dmc_station *at = &survey.stations[i];
        if (fabs(at->depth - hole[i][0] * 0.3048) > 2e-3 ||
            fabs(at->inclination - hole[i][1] * DEGREE) > 1e-5 ||
            fabs(at->azimuth - hole[i][2] * DEGREE) > 1e-5)
            fail_msg("%s\ngave %g m, %g and %g rad", text, at->depth, at->inclination, at->azimuth);
    }
}

static void files_that_show_their_unit(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "md_ft,inc_deg,azi_deg\n0,0,\n1000,2.5,40\n2000,32.5,40\n",
        "Azimuth [°];Inclination [°];Depth [ftKB]\n40;2,5;1.000\n40;32,5;2.000\n",
        "MD,Inc,Azi\n1000 ft,2.5°,40°\n609.6 m,32.5°,40°\n",
        "MD (m)\tInc (rad)\tAzi (rad)\n304.8\t0.043633\t0.698132\n609.6\t0.567232\t0.698132\n",
        "Measured Depth (ft) Inclination (deg) Azimuth (deg)\n1000 2.5 40\n2000 32.5 40\n",
        "MD (ft)\t\tInc\t\tAzi\n1000\t2.5\t40\n2000\t32.5\t\t40\n",
        "# MD[ft] INC AZI\n1000 2,5 40\n# 1500 9 9\n2000 32,5 40\n",
        "Survey of MD, Inc, Azi, TVD\n  Measured              Vertical\n  Depth Inc Azi Depth V "
        "Sect\n"
        "  (usft) (°) (°) (usft) (usft)\n  -----\n  1000 2.5 40 999.7 0\nPage 2 of 2\n"
        "  Depth Inc Azi Depth V Sect\n  2000 32.5 40 1942 0\n\"Approved, J. Smith\n",
        "Note,MD,Inc,Azi\n,( ft ),( deg ),( deg )\nTie-in,1000,2.5,40\n,,,\nTD,2000,32.5,40\n"
        ",From,,To\n,0,,77,gyro\n",
        "MD,Inc,Azi\n1000,2.5,40\n1000,2.5,40\n2000,32.5,40\nAll data is in feet\n",
        "# DX DY ARE GIVEN IN m-UNITS\n# DEPTH (Z, tvd_z) GIVEN IN ft-UNITS\n#=====\n"
        "  MD  X  AZIM_TN  INCL  AZIM_GN\n#=====\n 1000 7 43 2.5 40\n 2000 8 43 32.5 40\n",
        "MD,Inc,Azi,DLS\n1000,2.5,40,0.25\n2000,32.5,40,3\n",
        "MD,Inc,Azi,Dogleg (deg/10m)\n1000,2.5,40,0.08\n2000,32.5,40,0.98\n",
        "MD,Inc,Azi,TVD (ft)\n1000,0.043633,0.698132,999.7\n2000,0.567232,0.698132,1942\n",
        "HoleID,Depth (ft),Azimuth,Dip\nA,1000,40,-87.5\nA,2000,40,-57.5\n",
        "MD (ft),Inc (deg from horizontal),Azi\n1000,87.5,40\n2000,57.5,40\n",
        "MD (ft),Inc,Azi,Dip,Name\n1000,2.5,40,71,KOP\n2000,32.5,40,71,TD\n",
        "MD (ft),Incl. (o),Direction\n1000,2°30',N40E,kick-off\n2000,32.5,n 40.0 e\n",
        "Depth (m TVD),Depth (ft MD),Inc,Azi\n304.7,1000,2.5,40\n592,2000,32.5,40\n",
        LAS "~W\nSTRT.F 0 :\n~C\nDEPT. :\nINC.DEG :\nAZI.DEG :\n~A\n1000 2.5 40\n2000 32.5 40\n",
        LAS CURVES "1000 80 2.5 40\n2000 -1.5 32.5 40\n",
        LAS "WRAP. YES :\n" CURVES "1000\n80 2.5\n40\n2000\n70 32.5 40\n",
        "~Version\nDLM . COMMA :\n~Log_Definition\nDEPT.M :\n~Log_Data | Log_Definition\n5\n"
        "~Inclinometry_Definition\nMD. FT :\nAZIM.DEG :\nDEVI.DEG :\n"
        "~Inclinometry_Data | "
        "Inclinometry_Definition\n1000,40,2.5\n2000,40,32.5\n~Tops_Data\n1,2,3\n",
    };
    for (int i = 0; i < DMC_COUNT(texts); i++)
        assert_the_hole(texts[i], read_well(texts[i], NULL, 1), NULL);
}

static void files_that_need_the_key(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "DEPTH,DEVI,AZIM\n1000,2.5,40\n2000,32.5,40\n",
        "1000,2.5,40\n2000,32.5,40",
        "1000\t2,5\t40\t999,7\n2000\t32,5\t40\t1942\n",
        "Well A, water depth 80 m\n\n   0   0   0\n1000   2,5   40\n2000   32,5   40\n",
        "1;1000;2,5;40\n2;2000;32,5;40\n",
    };
    for (int i = 0; i < DMC_COUNT(texts); i++) {
        assert_the_hole(texts[i], read_well(texts[i], "ft", 1), NULL);
        assert_the_hole(texts[i], read_well(texts[i], NULL, 0.3048), "feet; set well.survey_unit");
    }
    assert_the_hole("",
                    read_well("Teufe [ft];Neigung;Richtung\n1000;2,5;40\n2000;32,5;40\n", NULL, 1),
                    "titles are not known");
    assert_near(read_well("MD,Inc,Azi\n20000,0,0\n", NULL, 1).stations[1].depth, 6096, 1e-9);
}

static void what_is_left_out_is_named(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"MD,Inc,Azi\n1000,2.5,40\n1200,-999.25,9\n1500,3,N/A\n2000,32.5,40\n",
         "s.csv:3: \"1200, -999.25, 9\" lacks"},
        {LAS CURVES "1000 80 2.5 40\n1500 80 -1.5 40\n2000 80 32.5 40\n", "s.csv:12: "},
        {"MD,Inc,Azi\n1000,2.5,40\n1000,3,40\n2000,32.5,40\n", "s.csv:3: the depth is repeated"},
        {"MD,Inc,Azi\n1000,2.5,40\n2000,32.5,40\nCasings\n500,499,13\n",
         "s.csv:5: the depths go back"},
        {"MD,Inc,Azi,Status\n1000,2.5,40,OK\n1500,70,9,Rejected\n2000,32.5,40,OK\n",
         "s.csv:3: this station is marked as rejected"},
        {"MD,Inc,Azi,Use\n1000,2.5,40,1\n1500,70,9,0\n2000,32.5,40,1\n", "as rejected"},
        {"Well,MD,Inc,Azi\nA,1000,2.5,40\nA ST1,2000,32.5,40\n", "as its sidetrack"},
        {"MD,Inc,Azi,TVD\n1000,87.5,40,999.7\n2000,57.5,40,1942\n", "as the TVD shows"},
        {"MD,Inc,Azi,TVD\n1000,2.5,40,999.7\n2000,32.5,40,1900\n",
         "s.csv:3: its own TVD is off by 42"},
        {"MD,Inc,Azi,TVD\n1000,2.5,40,900\n2000,32.5,40,1842.3\n",
         "s.csv:2: the survey is tied in"},
        {"Prof. (ft),Inc,Azi\n1000,2.5,40\n2000,32.5,40\n", "taken for the measured depth"},
        {"Teufe,Neigung,Richtung\n1000,2.5,40\n2000,32.5,40\n", "titles are not known"},
    };
    for (int i = 0; i < DMC_COUNT(cases); i++)
        assert_the_hole(cases[i][0], read_well(cases[i][0], "ft", 1), cases[i][1]);
}

static void doubtful_holes_draw_a_warning(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {HEADER "100,0,10\n130,45,10\n", "s.csv:3: a dogleg of 45 deg in 30 m"},
        {HEADER "100,0.1,1\n200,0.2,6\n", "small enough for radians"},
        {"MD Inc Azi TVD\n100 1 10 100\n130 2    130\n", "s.csv:3: a number is missing"},
        {HEADER "2000,6,10\n", "joined to the surface"},
        {HEADER "0,90,10\n900,30,10\n", "name their column Dip"},
        {"MD,Inc\n1000,1\n2000,8\n", "no azimuth"},
        {HEADER "2000,60,10\n", "joined to the surface"},
        {"MD,Inc,Azi,DLS\n1000,2.5,40,0.25\n2000,32.5,40,3\n", "point to feet"},
    };
    for (int i = 0; i < DMC_COUNT(cases); i++) {
        const dmc_survey survey = read_well(cases[i][0], "m", 1);
        if (survey.table.warning_count != 1 || !strstr(survey.table.warnings[0], cases[i][1]))
            fail_msg("%s\ngave %d warnings", cases[i][0], survey.table.warning_count);
    }
}

static void impossible_holes_are_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {HEADER "100,1,10\n90,1,10\n", "s.csv:3: the depth goes backward, from 100 to 90"},
        {HEADER "-5,1,10\n", "s.csv:2: the depth -5"},
        {HEADER "100,181,10\n", "s.csv:2: the inclination must be from 0 to 180 deg, but is 181"},
        {HEADER "100,1,400\n", "s.csv:2: the azimuth"},
        {HEADER "900,89,10\n930,89,190\n", "s.csv:3: the hole reverses"},
        {HEADER "100,1,N95E\n", "s.csv:2: azimuth = N95E"},
        {HEADER "100,1,5,10,5\n", "decimal commas"},
        {"Well,MD,Inc,Azi\nA,100,1,10\nB,150,5,90\nA,200,2,10\n", "more than one wellbore"},
        {"Well,MD,Inc,Azi\nA,100,1,10\nA,200,2,10\n\nB,100,5,90\n", "wellbore, A and B"},
        {"MD,Inc,Richtung\n100,1,10\n", "needs a column of azimuth"},
        {HEADER "0,0,0\n", "no station below"},
        {HEADER, "no row with a depth"},
        {"100,1,5,10,5\n", "names the columns"},
        {"MD;Inc;Azi\n1.200;1;10\n", "mark thousands"},
        {"MD (ft),Inc,Azi\n100,1,10\n", "in feet, but well.survey_unit = m"},
        {"MD (kg),Inc,Azi\n100,1,10\n", "\"kg\" is no unit of measured depth"},
        {"MD,TVD,North,East\n100,100,1,1\n", "needs a column of inclination"},
        {"Tool type MD Inc Azi\n1 100 1 10\n", "5 titles stand over 4 numbers"},
        {LAS "~C\nDEPT.M :\nGR.GAPI :\nRHOB. :\n~A\n100 20 2\n", "holds no survey"},
        {"", "holds no survey"},
    };
    for (int i = 0; i < DMC_COUNT(cases); i++) {
        dmc_survey survey;
        dmc_error error = {0};
        if (dmc_survey_read(&arena, "s.csv", cases[i][0], "m", 1, &survey, &error) !=
                DMC_BAD_INPUT ||
            !strstr(error.message, cases[i][1]))
            fail_msg("%s\ngave: %s", cases[i][0], error.message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_that_show_their_unit),
        cmocka_unit_test(files_that_need_the_key),
        cmocka_unit_test(what_is_left_out_is_named),
        cmocka_unit_test(doubtful_holes_draw_a_warning),
        cmocka_unit_test(impossible_holes_are_refused),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    dmc_arena_free(&arena);
    return failures;
}
