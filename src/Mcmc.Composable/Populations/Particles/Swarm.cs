namespace Mcmc;

/// <summary>
/// The particles of tempered SMC, and the work on them that calls the user's code. They are cut into batches by their number alone,
/// each with its own target and stream, so threads cannot change the result.
/// </summary>
internal sealed class Swarm<TState>(Target<TState> target, SmcOptions options)
{
    private const int SmallestBatch = 64, MostBatches = 64;

    private readonly Batch[] _batches = Cut(target, options);
    private bool _remembers;

    /// <summary>The particles. <see cref="Select"/> makes a new array, so one from an earlier stage stays as it was.</summary>
    public TState[] States { get; private set; } = new TState[options.Particles];

    /// <summary>Each is finite or minus infinity.</summary>
    public double[] LogLikelihoods { get; private set; } = new double[options.Particles];

    /// <summary>The kernel of the last stage.</summary>
    public Transition<TState> Tuned { get; private set; } = null!;

    public bool HadInvalidParticle { get; private set; }

    public void DrawFromPrior() => ForEachParticle(stage: 0, (batch, i) =>
    {
        batch.Tempered.SetPower(0);
        Place(batch, i, batch.Tempered.DrawPrior!(batch.Rng));
    }, CancellationToken.None);

    public void Select(int[] ancestors)
    {
        States = Array.ConvertAll(ancestors, i => States[i]);
        LogLikelihoods = Array.ConvertAll(ancestors, i => LogLikelihoods[i]);
    }

    /// <summary>Gives every batch the same frozen kernel, tuned for this power.</summary>
    public void Prepare(Transition<TState> kernel, double power, int stage, Rng rng)
    {
        Array.ForEach(_batches, batch => batch.Tempered.SetPower(power));
        Transition<TState> tuned = options.Warmup > 0 && kernel.TunesAnywhere ? Tune(kernel, stage, rng) : kernel;
        (Tuned, _remembers) = (tuned, tuned.RemembersAnywhere);
        foreach (Batch batch in _batches)
        {
            batch.Stepper = Start(tuned, batch, new WarmupClock(0));
            batch.Stepper.FreezeAll();
        }
    }

    public void Move(int steps, int stage) => ForEachParticle(stage, (batch, i) =>
    {
        Stepper<TState> stepper = batch.Stepper!;
        stepper.Position.MoveTo(States[i]);
        if (_remembers)
        {
            stepper.ForgetAll();
        }

        for (int step = 0; step < steps && !options.Cancellation.IsCancellationRequested; step++)
        {
            stepper.Step(batch.Rng);
        }

        Place(batch, i, stepper.Position.State);
    }, options.Cancellation);

    public KernelReport Report() => new([.. _batches.Select(batch => batch.Stepper!)]);

    private static Batch[] Cut(Target<TState> target, SmcOptions options)
    {
        int count = Math.Clamp(options.Particles / SmallestBatch, 1, MostBatches);
        int Edge(int index) => (int)((long)options.Particles * index / count);
        return [.. Enumerable.Range(0, count).Select(index => new Batch(Edge(index), Edge(index + 1), target.Temper(), new Rng(options.Seed, index + 1)))];
    }

    private static SamplingException Failure(Stepper<TState>? stepper, int particle, int stage, Exception cause)
    {
        string path = stepper is { IsStepping: true } ? KernelPath.ToFailure(stepper) : stepper is null ? "the prior draw or the target" : "the target";
        string state = stepper is null ? "" : $", at the state {Chain<TState>.Describe(stepper.Position.State)}";
        return new(Text.Invariant($"Particle {particle} failed at stage {stage} in {path}{state}"), particle, stage, path, cause);
    }

    private Stepper<TState> Start(Transition<TState> kernel, Batch batch, WarmupClock clock) =>
        kernel.StartAt(new Position<TState>(batch.Tempered.Target, States[batch.First], clock));

    /// <summary>
    /// A pilot tunes the kernel, and its moves are thrown away: a particle's own history must not shape its kernel.
    /// It takes each step from a random particle, so that it suits them all, in whichever mode they are.
    /// </summary>
    private Transition<TState> Tune(Transition<TState> kernel, int stage, Rng rng)
    {
        var clock = new WarmupClock(options.Warmup);
        Stepper<TState> pilot = Start(kernel, _batches[0], clock);
        for (; clock.IsRunning && !options.Cancellation.IsCancellationRequested; clock.Done++)
        {
            int particle = rng.Integer(States.Length);
            pilot.Position.MoveTo(States[particle]);
            try
            {
                pilot.Step(rng);
            }
            catch (Exception error) when (!IsCancellation(error))
            {
                throw Failure(pilot, particle, stage, error);
            }
            catch (OperationCanceledException)
            {
                return kernel;
            }
        }

        pilot.FreezeAll();
        return pilot.Tuned;
    }

    private void Place(Batch batch, int i, TState state)
    {
        double logLikelihood = batch.Tempered.LogLikelihood(state);

        // A likelihood of zero is in order only at a draw from the prior that lies in the prior's support.
        if (!double.IsFinite(logLikelihood) && !(logLikelihood < 0 && double.IsFinite(batch.Tempered.Target.LogDensity(state))))
        {
            HadInvalidParticle = true;
        }

        (States[i], LogLikelihoods[i]) = (state, double.IsFinite(logLikelihood) ? logLikelihood : double.NegativeInfinity);
    }

    private bool IsCancellation(Exception error) => error is OperationCanceledException && options.Cancellation.IsCancellationRequested;

    private void ForEachParticle(int stage, Action<Batch, int> work, CancellationToken stop)
    {
        SamplingException? failure = null;
        Workers.For(_batches.Length, options.Threads, index =>
        {
            Batch batch = _batches[index];
            for (int i = batch.First; i < batch.End && !stop.IsCancellationRequested && Volatile.Read(ref failure) is null; i++)
            {
                try
                {
                    work(batch, i);
                }
                catch (OperationCanceledException) when (stop.IsCancellationRequested)
                {
                    // A user's function saw the cancellation first.
                }
                catch (Exception error)
                {
                    Interlocked.CompareExchange(ref failure, Failure(batch.Stepper, i, stage, error), null);
                }
            }
        });

        if (failure is not null)
        {
            throw failure;
        }
    }

    private sealed record Batch(int First, int End, ITempered<TState> Tempered, Rng Rng)
    {
        public Stepper<TState>? Stepper { get; set; }
    }
}
