namespace ActorReplicas.Hocon.Tests;

public class QuantityTests
{
    [Theory]
    [InlineData("2 kB", 2000.0)]
    [InlineData("1.5MB", 1.5e6)]
    [InlineData("4 KiB", 4096.0)]
    [InlineData("3 bytes", 3.0)]
    [InlineData("100", 100.0)]
    [InlineData("2 kb", null)]
    [InlineData("2 kB/s", null)]
    [InlineData("2 xB", null)]
    [InlineData("kB", null)]
    [InlineData("1e308 TB", null)]
    public void Sizes_are_bytes(string text, double? bytes) => Assert.Equal(bytes, Quantities.Bytes(text));

    [Theory]
    [InlineData("256 kbit/s", 256e3)]
    [InlineData("1 MB/s", 8e6)]
    [InlineData("10Mbps", 1e7)]
    [InlineData("1 KiB/s", 8192.0)]
    [InlineData("9600 bit/s", 9600.0)]
    [InlineData("9600", null)]
    [InlineData("1 MB", null)]
    [InlineData("ps", null)]
    public void Bandwidths_are_bits_per_second(string text, double? bits) => Assert.Equal(bits, Quantities.BitsPerSecond(text));
}
