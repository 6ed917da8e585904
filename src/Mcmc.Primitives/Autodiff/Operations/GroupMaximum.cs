namespace Mcmc;

/// <summary>The largest element of each group, or 0 where that is not finite. It is a shift that cancels, so it passes no derivative.</summary>
internal sealed unsafe class GroupMaximum(int[] groups) : Operation
{
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        call.Result().Fill(double.NegativeInfinity);
        double* x = call.In[0], largest = call.Out[0];
        foreach (int group in groups)
        {
            if (*x > largest[group])
            {
                largest[group] = *x;
            }

            x++;
        }

        foreach (ref double shift in call.Result())
        {
            shift = double.IsFinite(shift) ? shift : 0;
        }
    }

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) => null;
}
