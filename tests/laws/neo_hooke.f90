! sig = (b - 1 + 4 ln J) / J, with the tangent that Abaqus asks for.
subroutine umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, stran, dstran, &
                time, dtime, temp, dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props, &
                nprops, coords, drot, pnewdt, celent, f0, f)
    include 'aba_param.inc'
    dimension stress(6), ddsdde(6, 6), f(3, 3), b(3, 3), one(3, 3)
    integer, parameter :: first(6) = [1, 2, 3, 1, 1, 2], second(6) = [1, 2, 3, 2, 3, 3]
    one = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
    b = matmul(f, transpose(f))
    volume = dot_product(f(:, 1), cshift(f(:, 2), 1) * cshift(f(:, 3), 2) &
                                - cshift(f(:, 2), 2) * cshift(f(:, 3), 1))
    do m = 1, 6
        i = first(m)
        j = second(m)
        stress(m) = (b(i, j) + one(i, j) * (4 * log(volume) - 1)) / volume
        do n = 1, 6
            k = first(n)
            l = second(n)
            ddsdde(m, n) = (4 * one(i, j) * one(k, l) + (one(i, k) * b(j, l) + b(i, k) * one(j, l) &
                            + one(i, l) * b(j, k) + b(i, l) * one(j, k)) / 2) / volume
        end do
    end do
end subroutine
