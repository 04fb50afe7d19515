package bohm.io;

import bohm.grid.Box;
import io.jhdf.ObjectHeader;
import io.jhdf.WritableDatasetImpl;
import io.jhdf.api.WritableGroup;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.Message;
import io.jhdf.storage.HdfFileChannel;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A contiguous dataset of doubles whose header jHDF writes and whose values it skips, leaving a
 * hole for the ranks to fill. jHDF has no such feature, so this relies on its internal classes.
 */
final class PreallocatedDataset extends WritableDatasetImpl {
  /**
   * Values start on a page, so that no client of a network file system shares one with a header.
   */
  private static final long PAGE = 4096;

  private final long[] shape;
  private long dataAddress;

  /**
   * The dataset whose values this one shares, if any. Whichever is written first leaves the hole.
   */
  private @Nullable PreallocatedDataset twin;

  /** Adds the dataset to a group, with the extents of a box on its first axes, x fastest. */
  PreallocatedDataset(WritableGroup parent, String name, Box box, int dimensions) {
    super(
        Array.newInstance(double.class, IntStream.generate(() -> 1).limit(dimensions).toArray()),
        name,
        parent);
    shape = IntStream.range(0, dimensions).mapToLong(n -> box.extent(dimensions - 1 - n)).toArray();
    parent.putDataset(name, this);
  }

  /** Makes this another name for the values of a dataset of the same shape. */
  void alias(PreallocatedDataset other) {
    twin = other;
    other.twin = this;
  }

  /** Where the values start, once the file has been closed. */
  long dataAddress() {
    return dataAddress;
  }

  long dataEnd() {
    return dataAddress + bytes();
  }

  private long bytes() {
    return Arrays.stream(shape).reduce(Double.BYTES, Math::multiplyExact);
  }

  @Override
  public long write(HdfFileChannel channel, long position) {
    long bytes = bytes();
    if (twin != null && twin.dataAddress != 0) {
      dataAddress = twin.dataAddress;
      ByteBuffer header = header(position, bytes);
      long end = position + header.limit();
      channel.write(header, position);
      channel.position(end);
      return end;
    }
    dataAddress = (position + header(position, bytes).limit() + PAGE - 1) / PAGE * PAGE;
    channel.write(header(position, bytes), position);
    channel.position(dataAddress + bytes);
    return dataAddress + bytes;
  }

  private ByteBuffer header(long position, long bytes) {
    List<Message> messages = new ArrayList<>();
    messages.add(DataTypeMessage.create(getDataType()));
    messages.add(
        DataSpaceMessage.create(
            DataSpace.modifyDimensions(DataSpace.fromObject(getData()), shape)));
    messages.add(FillValueMessage.NO_FILL);
    messages.add(ContiguousDataLayoutMessage.create(dataAddress, bytes));
    if (!getAttributes().isEmpty()) {
      messages.add(AttributeInfoMessage.create());
      getAttributes()
          .forEach((name, attribute) -> messages.add(AttributeMessage.create(name, attribute)));
    }
    return new ObjectHeader.ObjectHeaderV2(position, messages).toBuffer();
  }
}
