using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// One loop of a folded core: elements stream through a pipeline, at most one a cycle. They come from a matrix
/// product, or else simply in order. A scalar that needs a multiplier gets a pass of its own.
/// </summary>
/// <param name="Length">The number of elements; null for a scalar.</param>
/// <param name="Product">The matrix product that sets the pace, if any.</param>
/// <param name="Nodes">The elementwise nodes, operands first.</param>
/// <param name="Reductions">The scalars that are gathered from the stream.</param>
/// <param name="Feeds">Products by rows whose operand is stored here, several elements to a word.</param>
internal sealed record Pass(
    int? Length,
    Signal? Product,
    IReadOnlyList<Signal> Nodes,
    IReadOnlyList<Signal> Reductions,
    IReadOnlyList<Signal> Feeds)
{
    public IEnumerable<Signal> Computed => Product is null ? Nodes : Nodes.Prepend(Product);

    /// <summary>The operand that a product by columns reads again and again, so that nothing else here can.</summary>
    public Signal? ColumnOperand =>
        Product?.Operation is Operation.MatrixProduct { PerRow: false } ? Product.Operands[1] : null;

    /// <summary>The vectors that are read from memory.</summary>
    public IEnumerable<Signal> Reads => Nodes.Concat(Reductions)
        .SelectMany(node => node.Operands)
        .Concat(Feeds.Select(product => product.Operands[1]))
        .Where(operand => !operand.IsScalar)
        .Except(Computed);
}
