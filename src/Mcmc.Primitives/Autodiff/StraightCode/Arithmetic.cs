using System.Reflection;
using System.Reflection.Emit;

namespace Mcmc;

/// <summary>
/// Writes the formulas on doubles or on vectors. The commonest are spelt out, in the very operations of <see cref="Formulas"/>,
/// since inlining each would take the JIT many times as long.
/// </summary>
/// <param name="il">Where to write.</param>
/// <param name="operand">The type double, or a vector of doubles.</param>
/// <param name="functions">The class with the static functions of that type.</param>
internal sealed class Arithmetic(ILGenerator il, Type operand, Type functions)
{
    private readonly MethodInfo _multiplyAdd = functions.GetMethod(nameof(double.MultiplyAddEstimate), [operand, operand, operand])!;

    /// <summary>Leaves the result on the stack. <paramref name="load"/> puts an argument there.</summary>
    public void Emit(Code code, Action<int> load)
    {
        // In postfix: a digit is an argument, ~ negates, and f is x y + z.
        string? steps = code switch
        {
            Code.Add => "01+",
            Code.Subtract => "01-",
            Code.Multiply => "01*",
            Code.Divide => "01/",
            Code.MultiplyAdd => "012f",
            Code.MultiplySubtract => "012~f",
            Code.SubtractProduct => "0~12f",
            Code.MultiplyThree => "01*2*",
            Code.AddScaledSquare => "011*2f",
            Code.Fill => "0",
            _ => null,
        };
        foreach (char step in steps ?? "012")
        {
            switch (step)
            {
                case '+': Operator(OpCodes.Add, "op_Addition", [operand, operand]); break;
                case '-': Operator(OpCodes.Sub, "op_Subtraction", [operand, operand]); break;
                case '*': Operator(OpCodes.Mul, "op_Multiply", [operand, operand]); break;
                case '/': Operator(OpCodes.Div, "op_Division", [operand, operand]); break;
                case '~': Operator(OpCodes.Neg, "op_UnaryNegation", [operand]); break;
                case 'f': il.Emit(OpCodes.Call, _multiplyAdd); break;
                default: load(step - '0'); break;
            }
        }

        if (steps is null)
        {
            il.Emit(OpCodes.Call, Formulas.Of(code).MethodFor(operand));
        }
    }

    private void Operator(OpCode onNumbers, string onVectors, Type[] arguments)
    {
        if (operand == typeof(double))
        {
            il.Emit(onNumbers);
        }
        else
        {
            il.Emit(OpCodes.Call, operand.GetMethod(onVectors, arguments)!);
        }
    }
}
