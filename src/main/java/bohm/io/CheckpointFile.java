package bohm.io;

import bohm.beam.ParticleStore;
import bohm.diagnostics.SavedTables;
import bohm.grid.Box;
import bohm.grid.Field;
import bohm.grid.Grid;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The exact state of a run in one HDF5 file, laid out by global index so that any rank count can
 * read it. Each field has a checksum in the manifest, and the manifest has one of its own.
 */
public final class CheckpointFile {
  private static final Gson JSON = new GsonBuilder().serializeSpecialFloatingPointValues().create();
  private static final String MANIFEST = "manifest";
  private static final String MANIFEST_CHECKSUM = "manifestCrc32";

  private final ParallelHdf5Writer writer;
  private final int version;

  /**
   * Everything but the fields. The names of these components are part of the stored format.
   *
   * @param input the resolved case
   * @param inputFiles the checksums of the files that it names; null in an older checkpoint
   * @param scalars the plasma's and the run's single numbers
   * @param tables what a run in time has measured, as big-endian doubles in Base64; null in an
   *     older checkpoint
   * @param snapshots those that belong to the run so far
   * @param historyBytes the length of the history at this step
   */
  public record Manifest(
      String input,
      @Nullable Map<String, String> inputFiles,
      Map<String, Double> scalars,
      @Nullable Map<String, String> tables,
      List<XdmfIndex.Entry> snapshots,
      long historyBytes) {
    /** Tables in the form that a manifest holds them. */
    public static Map<String, String> encode(SavedTables tables) {
      Map<String, String> texts = new LinkedHashMap<>();
      tables
          .byName()
          .forEach(
              (name, values) -> {
                ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
                bytes.asDoubleBuffer().put(values);
                texts.put(name, Base64.getEncoder().withoutPadding().encodeToString(bytes.array()));
              });
      return texts;
    }

    public SavedTables decodedTables() {
      SavedTables decoded = new SavedTables();
      Objects.requireNonNullElse(tables, Map.<String, String>of())
          .forEach(
              (name, text) -> {
                DoubleBuffer buffer =
                    ByteBuffer.wrap(Base64.getDecoder().decode(text)).asDoubleBuffer();
                double[] values = new double[buffer.remaining()];
                buffer.get(values);
                decoded.byName().put(name, values);
              });
      return decoded;
    }
  }

  private record Stored(Manifest manifest, Map<String, Long> checksums) {}

  /** For a steady run, or for one in time. */
  public CheckpointFile(ParallelHdf5Writer writer, boolean steady) {
    version = steady ? Formats.STEADY_CHECKPOINT : Formats.CHECKPOINT;
    this.writer = writer;
  }

  /** Collective. Only rank 0's manifest counts. */
  public void write(
      Path file, Manifest manifest, List<Field> fields, List<ParticleStore> particles) {
    StoredParticles rows = new StoredParticles(writer, particles);
    Stored stored = new Stored(manifest, checksums(fields, particles));
    ParallelHdf5Writer.write(
        writer.world,
        file,
        hdf -> {
          hdf.putAttribute(
              Formats.ATTRIBUTE, particles.isEmpty() ? version : Formats.PARTICLE_CHECKPOINT);
          return Stream.concat(layOut(hdf, stored, fields).stream(), rows.layOut(hdf).stream())
              .toList();
        },
        sink -> {
          fields.forEach(field -> writer.fill(sink, field, value -> value));
          rows.fill(sink);
        });
  }

  /**
   * Collective. The manifest alone.
   *
   * @throws OutputException if it is damaged
   */
  public Manifest readManifest(Path file) {
    return readStored(file).manifest();
  }

  /**
   * Collective. Fills the owned part of each field, and the empty stores of particles. A field that
   * is newer than the file is left as it is.
   *
   * @throws OutputException if the file is damaged
   */
  public void read(Path file, List<Field> wanted, List<ParticleStore> particles) {
    Map<String, Long> expected = readStored(file).checksums();
    List<Field> fields =
        wanted.stream().filter(field -> expected.containsKey(field.name())).toList();
    String failure = null;
    try (HdfFile hdf = new HdfFile(file);
        FileChannel channel = FileChannel.open(file)) {
      for (Field field : fields) {
        read(new DatasetReader(channel, hdf.getDatasetByPath("state/" + field.name())), field);
      }
      StoredParticles.read(hdf, channel, writer.block.box(), particles);
    } catch (IOException | RuntimeException e) {
      failure = damaged(file, OutputException.reason(e));
    }
    OutputException.agree(writer.world, failure);
    for (Map.Entry<String, Long> found : checksums(fields, particles).entrySet()) {
      if (!found.getValue().equals(expected.get(found.getKey()))) {
        throw new OutputException(
            damaged(file, "the checksum of " + found.getKey() + " does not match"));
      }
    }
  }

  private List<PreallocatedDataset> layOut(WritableHdfFile hdf, Stored stored, List<Field> fields) {
    byte[] json = JSON.toJson(stored).getBytes(StandardCharsets.UTF_8);
    hdf.putAttribute(MANIFEST_CHECKSUM, crc(json));
    // A dataset, since jHDF corrupts a file whose attribute comes near 64 KB.
    hdf.putDataset(MANIFEST, json);
    WritableGroup state = hdf.putGroup("state");
    Grid grid = writer.grid;
    return fields.stream()
        .map(
            field ->
                new PreallocatedDataset(
                    state, field.name(), field.indices(grid.box(), grid), grid.dimensions()))
        .toList();
  }

  private Stored readStored(Path file) {
    String json = null;
    String failure = null;
    int format = 0;
    if (writer.world.rank() == 0) {
      // Damage can make a parser throw nearly anything.
      try (HdfFile hdf = new HdfFile(file)) {
        format = (Integer) hdf.getAttribute(Formats.ATTRIBUTE).getData();
        byte[] bytes =
            format > Formats.PARTICLE_CHECKPOINT
                ? new byte[0]
                : (byte[]) hdf.getDatasetByPath(MANIFEST).getData();
        json = new String(bytes, StandardCharsets.UTF_8);
        if (bytes.length > 0
            && crc(bytes) != (Long) hdf.getAttribute(MANIFEST_CHECKSUM).getData()) {
          failure = damaged(file, "the checksum of its manifest does not match");
        }
      } catch (RuntimeException e) {
        failure = damaged(file, OutputException.reason(e));
      }
    }
    Formats.requireKnown(file, (int) writer.world.max(format), Formats.PARTICLE_CHECKPOINT);
    OutputException.agree(writer.world, failure);
    return JSON.fromJson(writer.world.firstText(json).orElseThrow(), Stored.class);
  }

  private void read(DatasetReader stored, Field field) throws IOException {
    if (!stored.shape().equals(field.indices(writer.grid.box(), writer.grid))) {
      throw new IOException(field.name() + " has the wrong shape");
    }
    Box box = field.indices(writer.block.box(), writer.grid);
    for (int k = box.lowZ(); k < box.highZ(); k++) {
      for (int j = box.lowY(); j < box.highY(); j++) {
        stored.read(
            box.lowX(), j, k, field.values(), writer.block.index(box.lowX(), j, k), box.extent(0));
      }
    }
  }

  /** Collective. For each field, the wrapping sum of a hash of every value with its place. */
  private Map<String, Long> checksums(List<Field> fields, List<ParticleStore> particles) {
    long[] sums =
        LongStream.concat(
                fields.stream().mapToLong(this::checksum),
                particles.stream().mapToLong(CheckpointFile::checksum))
            .toArray();
    writer.world.allReduce(sums, sums.length);
    Map<String, Long> checksums = new LinkedHashMap<>();
    for (int n = 0; n < sums.length; n++) {
      checksums.put(
          n < fields.size() ? fields.get(n).name() : StoredParticles.name(n - fields.size()),
          sums[n]);
    }
    return checksums;
  }

  /** Particles have no order, so each is hashed whole. */
  private static long checksum(ParticleStore store) {
    long sum = 0;
    for (int n = 0; n < store.count(); n++) {
      long hash = 1;
      for (int column = 0; column < ParticleStore.COLUMNS.size(); column++) {
        hash = mix(hash ^ Double.doubleToRawLongBits(store.get(n, column)));
      }
      sum += hash;
    }
    return sum;
  }

  private long checksum(Field field) {
    Box all = field.indices(writer.grid.box(), writer.grid);
    Box box = field.indices(writer.block.box(), writer.grid);
    long sum = 0;
    for (int k = box.lowZ(); k < box.highZ(); k++) {
      for (int j = box.lowY(); j < box.highY(); j++) {
        int start = writer.block.index(box.lowX(), j, k);
        long place = DatasetReader.offset(all, box.lowX(), j, k);
        for (int i = 0; i < box.extent(0); i++) {
          sum += mix(Double.doubleToRawLongBits(field.values()[start + i]) ^ mix(place + i + 1));
        }
      }
    }
    return sum;
  }

  /** A one-to-one hash, so that a change to any single value changes the sum. */
  private static long mix(long bits) {
    long spread = (bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L;
    return spread ^ (spread >>> 29);
  }

  private static long crc(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }

  private static String damaged(Path file, String reason) {
    return "the checkpoint " + file + " is damaged: " + reason;
  }
}
