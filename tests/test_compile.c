/* Compiling and loading a user's law. */
#include "support/foreign.h"

TEST(source_is_compiled_once_and_again_when_it_changes) {
    const char *name = "-odd $(name) `x`.c";
    write_file("factor.h", "#define FACTOR 2\n");
    write_file(
        name,
        "#include \"factor.h\"\nvoid mine(double *s, double *v, double *d) { v[0] = FACTOR; }\n");
    static const char PATH[] = "material umat \"%s\"; nstatv = 1; symbol = \"mine\"; stage "
                               "oedometer; eps_a = 1 %%; check statev_1 = %d";
    write_path("a.path", text_of(PATH, name, 2));
    shell_to(0, "matpoint --no-plot a.path && m=$(command -v matpoint) && PATH=/nowhere $m "
                "--no-plot a.path");
    write_file("factor.h", "#define FACTOR 3\n");
    assert_contains(shell_to(2, "m=$(command -v matpoint) && PATH=/nowhere $m a.path").err,
                    "needs cc");
    run_path(PATH, name, 3);
}

TEST(what_cannot_be_loaded_is_explained) {
    write_file("broken.f", "      this is no Fortran\n");
    write_file("other.c", "void something(void) {}\n");
    write_file("text.so", "text");
    assert_refused("Error", "material umat \"broken.f\"; stage mixed");
    assert_refused("no routine UMAT", "material umat \"other.c\"; stage mixed");
    assert_refused("cannot load text.so", "material umat \"text.so\"; stage mixed");
    assert_refused("cannot read absent.f", "material umat \"absent.f\"; stage mixed");
    assert_refused("raise nstatv", "%s material; statev = 1, 2, 3; stage mixed",
                   skew_umat(SOUND, 1));
    assert_refused("SDVINI sets state variable 1", "%s material; nstatv = 0; stage mixed",
                   skew_umat(SOUND, 1));
    assert_refused("does not report plastic strain", "%s stage mixed; check epsp_eq = 0",
                   skew_umat(SOUND, 1));
    assert_refused("finite-strain", "%s stage mixed", skew_mfront("Finite"));
    assert_refused("the Aster interface", "%s stage mixed", skew_mfront("Aster"));
    assert_refused("Tridimensional", "%s stage mixed", skew_mfront("Plane"));
    assert_refused("no behaviour `Absent`", "%s stage mixed", skew_mfront("Absent"));
    assert_refused("needs `YoungModulus`", "%s stage mixed", skew_mfront("Skew"));
}

TEST(sources_are_compiled_as_their_authors_would) {
    write_spring("a.f", "c in C:\\\n      e = 1000 + never_set", "");
    assert_close(spring_force("\"a.f\""), 10, 1e-12);
    write_file("Modulus.INC", "      e = 2000 * ce\n");
    write_spring("b.for", "      include 'modulus.inc'", "");
    assert_close(spring_force("\"b.for\"; celent = 0.25"), 5, 1e-12);
    write_spring("c.f", "e = 1000 + &\n 2000", "");
    assert_close(spring_force("\"c.f\""), 30, 1e-12);
    write_file("m.f90", "module m\ncontains\nreal(8) function two()\ntwo = 2\nend\nend\n");
    write_file("x.cpp", "#include <vector>\nextern \"C\" double size_of_() { return "
                        "std::vector<int>(N).size(); }\n");
    write_spring("d.f", "      e = twice() * size_of()",
                 "      real*8 function twice()\n      use m\n      twice = two()\n      end\n");
    assert_close(
        spring_force("\"m.f90\", \"d.f\", \"x.cpp\"; flags = \"-DN=700 -g\"; libraries = \"m\""),
        14, 1e-12);
    assert_refused("name the module's file before", "material umat \"d.f\"; " STRETCH);
}

TEST(intels_dialect_is_read) {
    write_file("mixed.for",
               "!DEC$ FREEFORM\r\nsubroutine umat(s,sv,d,a,b,c,r,dt,de,dr,e0,de0)\r\n"
               "include 'ABA_Param.inc'\r\ndimension s(6),de0(6)\r\n!DEC$ NOFREEFORM\r\n"
               "      e = 10 ! it's split\r\nc between\r\n     100 +\r\n\t2 len('a!b')\r\n"
               "cDEC$ FREEFORM\r\ns = s + &\r\n e*de0\r\nend\r\n");
    assert_close(spring_force("\"mixed.for\""), 10.03, 1e-12);
    shell_to(0, "mkdir Sub far");
    write_file("Sub/Value.f", "c in C:\\\n      e = E0 + get_thread_id()\n");
    write_file("far/more.f", "      e = e + 1000\n");
    write_spring("a.f",
                 "#define E0 2000\n#include <SMAAspUserSubroutines.hdr>\n      call MutexLock(1)\n"
                 "#include 'sub\\value.f'\n      include 'more.f'",
                 "");
    assert_close(spring_force("\"a.f\"; flags = \"-Ifar\""), 30, 1e-12);
    write_file("far/more.f", "      e = e + 2000\n");
    assert_close(spring_force("\"a.f\"; flags = \"-Ifar\""), 40, 1e-12);
    write_file("far/more.f", "\n\n      e = sign(1.0, e)\n");
    assert_refused("more.f:3", "material umat \"a.f\"; flags = \"-Ifar\"; " STRETCH);
    assert_refused("-fdefault-real-8", "material umat \"a.f\"; flags = \"-Ifar\"; " STRETCH);
}

TEST(lapack_and_the_c_header_come_as_with_abaqus) {
    write_spring("a.f", "      e = 3000\n      call dgesv(1,1,2d0+a,1,i,e,1,info)", "");
    assert_close(spring_force("\"a.f\""), 15, 1e-12);
    write_file("b.cpp", "#include <omi_for_c.h>\nextern \"C\" void FOR_NAME(umat, UMAT)(double *s) "
                        "{ s[2] = 7; }\n");
    assert_close(spring_force("\"b.cpp\"; solver; accuracy = off"), 7, 1e-12);
}

TEST(the_element_is_the_first_and_c_may_ask_for_the_folder) {
    write_file("n.c", "void getoutdir(char *, int *, int);\n"
                      "void umat_(double *s, double *v, double *d, void *a4, void *a5, void *a6, "
                      "void *a7, void *a8, void *a9, void *a10, void *a11, void *a12, void *a13, "
                      "void *a14, void *a15, void *a16, void *a17, void *a18, void *a19, void "
                      "*a20, void *a21, void *a22, void *a23, void *a24, void *a25, void *a26, "
                      "void *a27, void *a28, void *a29, void *a30, void *a31, int *noel) {\n"
                      "char folder[9]; int length; getoutdir(folder, &length, 9); v[0] = *noel; "
                      "v[1] = length; }\n");
    const char *path =
        "material umat \"n.c\"; nstatv = 2; %s; stage oedometer; eps_a = 1 %%; eps_xy = 0; eps_xz "
        "= 0; eps_yz = 0; check statev_1 = %d; check statev_2 = 1";
    run_path(path, "", 1);
    run_path(path, "noel = 7", 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(source_is_compiled_once_and_again_when_it_changes),
        CASE(what_cannot_be_loaded_is_explained),
        CASE(sources_are_compiled_as_their_authors_would),
        CASE(intels_dialect_is_read),
        CASE(lapack_and_the_c_header_come_as_with_abaqus),
        CASE(the_element_is_the_first_and_c_may_ask_for_the_folder),
    };
    return RUN_TESTS(tests);
}
