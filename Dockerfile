FROM python:3.11-slim AS build
RUN python -m venv /opt/coreband
COPY . /source
RUN /opt/coreband/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim
# The labels of the charts in a Word file need a typeface.
RUN apt-get update && apt-get install --yes --no-install-recommends fonts-liberation \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home coreband \
    && install --directory --owner coreband /var/lib/coreband /var/cache/coreband
COPY --from=build /opt/coreband /opt/coreband
# The search is compiled on first use, for the processor that runs it.
ENV PATH=/opt/coreband/bin:$PATH \
    NUMBA_CACHE_DIR=/var/cache/coreband \
    PYTHONUNBUFFERED=1
USER coreband
WORKDIR /var/lib/coreband
EXPOSE 8000
CMD ["coreband", "serve", "--host", "0.0.0.0", "--port", "8000"]
