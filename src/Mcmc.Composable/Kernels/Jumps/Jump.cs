namespace Mcmc;

/// <summary>Makes jumps. Their log densities must be normalised, as constants no longer cancel between dimensions.</summary>
public static class Jump
{
    /// <summary>A jump that draws noise on the way forward and none on the way back, such as a birth with its death or a split with its merge.</summary>
    /// <param name="name">What to call it in reports.</param>
    /// <param name="from">The states that it goes forward from.</param>
    /// <param name="to">The states that it comes back from. They may overlap the others.</param>
    /// <param name="draw">(x, rng) => the noise u.</param>
    /// <param name="logDensity">(x, u) => log q(u | x).</param>
    /// <param name="map">(x, u) => y.</param>
    /// <param name="inverse">y => the (x, u) that gives it.</param>
    /// <param name="logJacobian">(x, u) => log |det| of the derivative of the map. <c>ExprFunction.LogJacobian</c> can find it.</param>
    public static Jump<TState> Of<TState, TFrom, TTo, TNoise>(
        string name,
        Case<TState, TFrom> from,
        Case<TState, TTo> to,
        Func<TFrom, Rng, TNoise> draw,
        Func<TFrom, TNoise, double> logDensity,
        Func<TFrom, TNoise, TTo> map,
        Func<TTo, (TFrom, TNoise)> inverse,
        Func<TFrom, TNoise, double> logJacobian)
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentNullException.ThrowIfNull(inverse);
        NoNoise none = default;
        return Of(name, from, to, draw, logDensity, (_, _) => none, (_, _) => 0, (x, u) => (map(x, u), none), (y, _) => inverse(y), logJacobian);
    }

    /// <summary>A jump that draws noise both ways. The noise may hold discrete choices, such as which component is to die.</summary>
    /// <param name="name">What to call it in reports.</param>
    /// <param name="from">The states that it goes forward from.</param>
    /// <param name="to">The states that it comes back from. They may overlap the others.</param>
    /// <param name="draw">(x, rng) => the noise u.</param>
    /// <param name="logDensity">(x, u) => log q(u | x).</param>
    /// <param name="drawBack">(y, rng) => the noise v.</param>
    /// <param name="logDensityBack">(y, v) => log q(v | y).</param>
    /// <param name="map">(x, u) => (y, v).</param>
    /// <param name="inverse">(y, v) => (x, u).</param>
    /// <param name="logJacobian">(x, u) => log |det| of the derivative of the map. <c>ExprFunction.LogJacobian</c> can find it.</param>
    public static Jump<TState> Of<TState, TFrom, TTo, TNoise, TBackNoise>(
        string name,
        Case<TState, TFrom> from,
        Case<TState, TTo> to,
        Func<TFrom, Rng, TNoise> draw,
        Func<TFrom, TNoise, double> logDensity,
        Func<TTo, Rng, TBackNoise> drawBack,
        Func<TTo, TBackNoise, double> logDensityBack,
        Func<TFrom, TNoise, (TTo, TBackNoise)> map,
        Func<TTo, TBackNoise, (TFrom, TNoise)> inverse,
        Func<TFrom, TNoise, double> logJacobian)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        ArgumentNullException.ThrowIfNull(draw);
        ArgumentNullException.ThrowIfNull(logDensity);
        ArgumentNullException.ThrowIfNull(drawBack);
        ArgumentNullException.ThrowIfNull(logDensityBack);
        ArgumentNullException.ThrowIfNull(map);
        ArgumentNullException.ThrowIfNull(inverse);
        ArgumentNullException.ThrowIfNull(logJacobian);
        return new(
            name,
            Direction(name, from, to, draw, logDensity, map, (start, _) => logJacobian(from.Get(start.State), (TNoise)start.Noise!)),
            Direction($"{name} back", to, from, drawBack, logDensityBack, inverse, (_, end) => -logJacobian(from.Get(end.State), (TNoise)end.Noise!)));
    }

    private static JumpMove<TState> Direction<TState, TFrom, TTo, TNoise, TBackNoise>(
        string name,
        Case<TState, TFrom> from,
        Case<TState, TTo> to,
        Func<TFrom, Rng, TNoise> draw,
        Func<TFrom, TNoise, double> logDensity,
        Func<TFrom, TNoise, (TTo, TBackNoise)> map,
        Func<(TState State, object? Noise), (TState State, object? Noise), double> logJacobian) => new(
            name,
            from.Contains,
            (state, rng) => draw(from.Get(state), rng),
            (state, noise) => logDensity(from.Get(state), (TNoise)noise!),
            (state, noise) =>
            {
                (TTo image, TBackNoise back) = map(from.Get(state), (TNoise)noise!);
                return (to.Make(image), back);
            },
            logJacobian);
}
