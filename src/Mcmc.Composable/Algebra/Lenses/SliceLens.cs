namespace Mcmc;

internal sealed class SliceLens<T>(string name, int start, int length) : Lens<Vec<T>, Vec<T>>(
    name,
    x => start <= x.Length - length ? x.Slice(start, length) : throw Lens.TooShort(name, x.Length),
    (x, part) => Replace(x, start, length, part))
{
    protected override Conditional<Vec<T>, Vec<T>> Condition(Target<Vec<T>> joint) =>
        joint.HasGradient ? new WithGradient(joint, Set, start) : base.Condition(joint);

    private static Vec<T> Replace(Vec<T> whole, int start, int length, Vec<T> part)
    {
        Require.Length(part.Length, length, nameof(part));
        T[] items = whole.ToArray();
        part.Span.CopyTo(items.AsSpan(start));
        return Vec.Own(items);
    }

    private sealed class WithGradient(Target<Vec<T>> joint, Func<Vec<T>, Vec<T>, Vec<T>> set, int start)
        : JointConditional<Vec<T>, Vec<T>>(joint, set)
    {
        private double[] _whole = [];
        private double[] _gradient = [];

        public override bool HasGradient => true;

        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            var rest = (Vec<double>)(object)Rest;
            if (_whole.Length != rest.Length)
            {
                (_whole, _gradient) = (new double[rest.Length], new double[rest.Length]);
            }

            rest.Span.CopyTo(_whole);
            x.CopyTo(_whole.AsSpan(start));
            double logDensity = Joint.LogDensity(_whole, _gradient);
            _gradient.AsSpan(start, x.Length).CopyTo(gradient);
            return logDensity;
        }
    }
}
