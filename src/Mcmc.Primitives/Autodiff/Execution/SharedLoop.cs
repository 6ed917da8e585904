using System.Numerics;
using System.Runtime.ExceptionServices;

namespace Mcmc;

/// <summary>
/// Runs a very long loop in segments, on as many cores as the thread may use. Each segment has totals of its own, which are
/// added in order. The segments depend on the loop alone, so the result has the same bits on any number of threads.
/// </summary>
internal sealed unsafe class SharedLoop(Machine owner, Routine routine)
{
    // Waking a thread takes as long as about this many elements of one call.
    private const long LeastWork = 200_000;
    private const int MostSegments = 32;

    [ThreadStatic]
    private static int _spareCores;

    private readonly List<Machine> _machines = [owner];
    private Numbers _partials = Numbers.Pinned(0);
    private int _taken;

    /// <summary>How many cores the current thread may use beside its own.</summary>
    public static int SpareCores { get => _spareCores; set => _spareCores = value; }

    /// <summary>A power of two, and few enough that adding up their totals is a small part of the work.</summary>
    public static int SegmentsOf(Loop loop, Routine routine)
    {
        long work = (long)loop.Length * (loop.EndCall - loop.FirstCall);
        long most = Math.Min(Math.Min(MostSegments, loop.Length / Call.StripLength), work / (LeastWork / 2 + 16L * RoomFor(loop, routine)));
        return 1 << BitOperations.Log2((ulong)most);
    }

    public void Run(int head, Loop loop)
    {
        int room = RoomFor(loop, routine), threads = Math.Min(1 + _spareCores, loop.Segments);
        _partials = _partials.Span.Length >= loop.Segments * room ? _partials : Numbers.Pinned(loop.Segments * room);
        _taken = 0;
        if (threads == 1)
        {
            RunSegments(owner, head, loop, room);
        }
        else
        {
            RunOnThreads(threads, head, loop, room);
        }

        double* partial = _partials.Address;
        foreach (int total in loop.Totals)
        {
            Place place = routine.Operands[total];
            Span<double> sum = new(owner.AddressOf(place), place.Length);
            sum.Clear();
            for (int segment = 0; segment < loop.Segments; segment++)
            {
                Dense.AddScaled(1, new(partial + segment * room, place.Length), sum);
            }

            partial += RoomFor(place);
        }
    }

    private static int RoomFor(Place total) => Numbers.Capacity(Shape.Vector(total.Length));

    private static int RoomFor(Loop loop, Routine routine)
    {
        int room = 0;
        foreach (int total in loop.Totals)
        {
            room += RoomFor(routine.Operands[total]);
        }

        return room;
    }

    private void RunOnThreads(int threads, int head, Loop loop, int room)
    {
        while (_machines.Count < threads)
        {
            _machines.Add(owner.CreateAssistant());
        }

        try
        {
            Parallel.For(0, threads, thread => RunSegments(_machines[thread], head, loop, room));
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    private void RunSegments(Machine machine, int head, Loop loop, int room)
    {
        long strips = (loop.Length - 1) / Call.StripLength + 1;
        for (int segment; (segment = Interlocked.Increment(ref _taken) - 1) < loop.Segments;)
        {
            double* partial = _partials.Address + segment * room;
            new Span<double>(partial, room).Clear();
            foreach (int total in loop.Totals)
            {
                machine.Redirect(total, partial);
                partial += RoomFor(routine.Operands[total]);
            }

            long start = strips * segment / loop.Segments * Call.StripLength, end = strips * (segment + 1) / loop.Segments * Call.StripLength;
            machine.RunStrips(head, (int)start, (int)Math.Min(end, loop.Length));
        }
    }
}
