# Style. The colours stay distinct for colour-blind readers.
set datafile separator comma
set border 3 linecolor rgb '#404040'
set tics nomirror out scale 0.6
set format '%g'
set grid linetype 1 linecolor rgb '#e4e4e4'
set clip two
unset key
array COLOURS[10] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, \
                     0x56b4e9, 0x332288, 0x882255, 0x999933, 0x555555]
colour(n) = COLOURS[(n - 1) % 10 + 1]
pale(n) = colour(n) + 0x30000000
MODEL = 1; LOOPS = 2; CYCLES = 3; MEASURED = 4; REFERENCE = 5; STRENGTH = 6; SURFACE = 7
set style line MODEL linewidth 2.2
set style line LOOPS linewidth 1.3
set style line CYCLES linewidth 1.8 pointtype 7 pointsize 0.7
set style line MEASURED pointtype 6 pointsize 0.8 linecolor rgb '#707070'
set style line REFERENCE pointtype 6 pointsize 1 linecolor rgb '#202020'
set style line STRENGTH linewidth 1.3 dashtype (12, 8) linecolor rgb '#404040'
set style line SURFACE linewidth 1.2 linecolor rgb '#909090'
