"""A face's origin is the number of the full part's face that it lies on or continues, or one of these."""

NEW = 0  # a face that lies on no face of the full part
RIM = -1  # a face along which a patch was cut
