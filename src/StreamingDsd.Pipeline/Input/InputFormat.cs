namespace StreamingDsd.Pipeline.Input;

internal enum InputFormat
{
    Delimited,
    Json,
    MatrixMarket,
    Metis,
    Gml,
    GraphMl,
    Pajek,
    Parquet,
}
