! Von Mises with Voce hardening, 400 + 200 (1 - exp(-50 p)), and E = 2e5, as roughly as real UMATs
! have it. PROPS(1) chooses how: 0 not at all; 1 a return to the relative tolerance PROPS(2); 2 single
! precision, and no tangent; 3 deaf to increments below PROPS(2); 4 scatter of PROPS(2).
subroutine umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, stran, dstran, &
                time, dtime, temp, dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props)
    include 'aba_param.inc'
    dimension stress(6), statev(1), ddsdde(6, 6), dstran(6), props(2)
    kind = nint(props(1))
    shear = 2d5 / 2.6d0
    ddsdde(1:3, 1:3) = 1.5d0 * shear
    do i = 1, 6
        ddsdde(i, i) = ddsdde(i, i) + merge(2, 1, i <= 3) * shear
    end do
    if (kind == 3 .and. maxval(abs(dstran)) < props(2)) return
    stress = stress + matmul(ddsdde, dstran)
    call sinv(stress, smean, q, ndi, nshr)
    flow = 0
    do i = 1, 50
        decay = exp(-50 * (statev(1) + flow))
        excess = q - 3 * shear * flow - 600 + 200 * decay
        if (merge(excess, abs(excess), i == 1) < 400 * merge(props(2), 1d-14, kind == 1)) exit
        flow = flow + excess / (3 * shear + 1d4 * decay)
    end do
    if (flow > 0) stress = stress - 3 * shear * flow / q * (stress - smean * [1, 1, 1, 0, 0, 0])
    statev(1) = statev(1) + flow
    if (kind == 2) stress = real(stress, 4)
    if (kind == 2) ddsdde = 0
    if (kind == 4) stress = stress + props(2) * sin(1d13 * (dstran + sum(dstran)))
end subroutine
