# Style. The colours stay distinct for colour-blind readers.
set datafile separator comma
set border 3 linecolor rgb '#404040'
set tics nomirror out scale 0.6
set format '%g'
set grid linetype 1 linecolor rgb '#e4e4e4'
set clip two
unset key
array COLOURS[10] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, \
                     0x56b4e9, 0x332288, 0x882255, 0x999933, 0x117733]
colour(n) = COLOURS[(n - 1) % 10 + 1]
pale(n) = colour(n) + 0x30000000
faint(n) = colour(n) + 0x70000000
# Measurements are grey, so each test has a symbol as well as a colour.
array SYMBOLS[7] = [6, 4, 8, 12, 10, 2, 1]
symbol(n) = SYMBOLS[(n - 1) % 7 + 1]
# The strength of a band's colour. A tint is as pale, but stays so where loops overlap.
BAND = 0.15
faded(n, place) = place * int(255 - BAND * (255 - colour(n) / place % 256))
tint(n) = faded(n, 65536) + faded(n, 256) + faded(n, 1)
MODEL = 1; LOOPS = 2; CYCLES = 3; MEASURED = 4; REFERENCE = 5; STRENGTH = 6; SURFACE = 7
EDGE = 8
set style line MODEL linewidth 2.2
set style line LOOPS linewidth 1.3
set style line CYCLES linewidth 1.8 pointtype 7 pointsize 0.7
set style line MEASURED pointtype 6 pointsize 0.8 linecolor rgb '#484848'
set style line REFERENCE pointtype 6 pointsize 1 linecolor rgb '#202020'
set style line STRENGTH linewidth 1.3 dashtype (12, 8) linecolor rgb '#404040'
set style line SURFACE linewidth 1.2 linecolor rgb '#909090'
set style line EDGE linewidth 0.7
# Ticks. gnuplot's own take no account of the room. So pass 1 notes the axes of each panel, and
# pass 2 takes the least round step at which the labels stay apart. Axis k runs from a to b.
most(a, b) = a > b ? a : b
widest(i, s, n) = n < 0 ? 0 : most(strlen(sprintf('%g', i * s)), widest(i + 1, s, n - 1))
needs(k, a, b, s) = k == 2 ? 1.3 : 1.5 + widest(real(sprintf('%.0f', a / s)), s, (b - a) / s + 0.01)
fits(k, a, b, s) = b - a <= 10.01 * s && (b - a) * needs(k, a, b, s) <= ROOM[k] * s
nice(i) = 10.**floor(i / 3.) * word('1 2 5', (i % 3 + 3) % 3 + 1)
search(k, a, b, i) = fits(k, a, b, nice(i)) ? nice(i) : search(k, a, b, i + 1)
step(k, a, b) = a > b ? step(k, b, a) : search(k, a, b, 3 * floor(log10(b - a)) - 3)
longest(a, b) = widest(a, 1, 0) > 3 || widest(b, 1, 0) > 4 ? 6 : 4
decades(k, a, b) = ceil(abs(log10(b / a)) * (k == 2 ? 1.3 : 1.5 + longest(a, b)) / ROOM[k])
ticks(k, a, b, logarithmic) = !logarithmic ? sprintf('%g', step(k, a, b)) : \
    decades(k, a, b) > 1 ? sprintf('1e%d', decades(k, a, b)) : 'autofreq'
axis(k, a, b, logarithmic) = sprintf('set %srange [%.17e:%.17e] noreverse; set %stics %s; ', \
    'xy'[k:k], a, b, 'xy'[k:k], ticks(k, a, b, logarithmic))
note_axes(n, log_x, log_y) = pass != 1 ? '' : sprintf('AXES[%d] = "%s%s"', n, \
    axis(1, GPVAL_X_MIN, GPVAL_X_MAX, log_x), axis(2, GPVAL_Y_MIN, GPVAL_Y_MAX, log_y))
set_axes(n) = pass != 2 ? '' : AXES[n].'unset offsets'
